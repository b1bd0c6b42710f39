summary: "3D: a bell-shaped hill, elliptical in plan"
base: landform
geometry: [hill.geo]
parameters:
  width: {default: 500, unit: m, range: [10, 20000], help: "from foot to foot, along x"}
  length: {default: 500, unit: m, range: [10, 20000], help: along y; unless given it is the width}
  height: {default: 100, unit: m, range: [2, 3000], help: of the summit}
values:
  length: "given_length ? length : width"
  reach: height + max(width, length) / 2
  relief: height
rules:
  - holds: height <= 0.6 * min(width, length)
    otherwise: its flanks are too steep for upright columns of elements; keep height under 0.6 of width and length
parts:
  heading: Hill
  sizes: |
    width: ${width}
    length: ${length}
    height: ${height}
  ground: "elevation: height * cos(pi * min(sqrt((x / width)^2 + (y / length)^2), 0.5))^2"
  receivers: |
    plain: [${-0.7 * width}, 0]
    west_flank: [${-width / 4}, 0]
    north_flank: [0, ${length / 4}]
    summit: [0, 0]
  profiles: |
    summit: [0, 0]
    plain: [${-0.7 * width}, 0]
