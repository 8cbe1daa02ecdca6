# yaml-language-server: $schema=../packages/solver/problem.schema.json
# A pipe bend, cut open. Heat enters in bands on the inside, and the outside gives it off to the air.
geometry: pipe.txt
degree: 3
subdivisions: [8, 24, 64]
boundary:
  - { sides: 1, neumann: "10*cos(4*atan2(y, x))^4" }
  - { sides: 2, robin: { coefficient: 4, value: 0 } }
