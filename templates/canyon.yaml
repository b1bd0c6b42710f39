summary: a canyon cut into rock or layers
base: relief
geometry: [canyon.geo]
parameters:
  shape: {default: V, choices: V|semicircle|ellipse|trapezoid|cosine, help: in section}
  width: {default: 400, unit: m, range: [10, 5000], help: from rim to rim}
  depth: {default: 200, unit: m, range: [5, 2000], help: of the canyon}
values:
  size: depth
  given_size: given_depth
parts:
  heading: Canyon (${shape})
  sizes: |
    ${outline}
    depth: ${size}
  receivers: |
    left_rim: [${-width / 2}, 0]
    bottom: [0, ${-size}]
    right_rim: [${width / 2}, 0]
    plateau: [${0.7 * width}, 0]
  profiles: |
    plateau: [${0.7 * width}]
