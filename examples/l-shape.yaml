# yaml-language-server: $schema=../packages/solver/problem.schema.json
# Three patches of two materials, heated from within and cooled all around.
geometry: l-shape
subdivisions: 64
diffusion:
  - { patches: 2, value: 100 }
  - { value: 1 }
source: 1
boundary:
  - { sides: all, robin: { coefficient: 20, value: 0 } }
