# yaml-language-server: $schema=../packages/solver/problem.schema.json
# A quarter of a thick ring, with sources and sinks in turn. It is held at 0 on the outside, and insulated elsewhere.
geometry: thick-quarter-annulus
degree: 3
elements: [32, 64, 32]
source: 100*cos(8*atan2(y, x))*cos(pi*z)
boundary:
  - { sides: 2, dirichlet: 0 }
probes: [[1, 0, 0]]
