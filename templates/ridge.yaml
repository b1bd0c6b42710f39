summary: a ridge, made of the topmost material
base: relief
geometry: [ridge.geo]
parameters:
  shape: {default: cosine, choices: V|semicircle|ellipse|trapezoid|cosine, help: in section}
  width: {default: 600, unit: m, range: [10, 5000], help: from foot to foot}
  height: {default: 150, unit: m, range: [5, 2000], help: of the crest}
values:
  size: height
  given_size: given_height
  ringing: 12 * size / top_vs
parts:
  heading: Ridge (${shape})
  sizes: |
    ${outline}
    height: ${size}
  receivers: |
    left_foot: [${-width / 2}, 0]
    crest: [0, ${size}]
    right_foot: [${width / 2}, 0]
    plain: [${0.7 * width}, 0]
  profiles: |
    crest: [0]
    plain: [${0.7 * width}]
