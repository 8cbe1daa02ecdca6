# yaml-language-server: $schema=../packages/solver/problem.schema.json
# A harmonic function on a plate with a hole, given by its values on two sides and its flux on the others.
geometry: plate-with-hole
degree: 3
elements: 32
boundary:
  - { sides: [1, 2], dirichlet: exp(x)*sin(y) }
  - { sides: [3, 4], neumann: exp(x)*(nx*sin(y) + ny*cos(y)) }
exact: exp(x)*sin(y)
probes: [[-1, 2]]
