summary: a slope between two levels, each with its own free field; layers count from the top
base: section
geometry: [slope.geo]
parameters:
  height: {default: 50, unit: m, range: [2, 1000], help: of the face}
  width: {default: 100, unit: m, range: [0, 5000], help: of the face in plan; 0 is a cliff}
  plain: {default: 400, unit: m, range: [10, 10000], help: level ground on each side of the face}
values:
  sided: 1
  reach: height + width / 2 + plain
parts:
  heading: Slope
  sizes: |
    height: ${height}
    width: ${width}  # the crest is at (0, 0), and the face falls to the right
    plain: ${plain}  # level ground on each side
  receivers: |
    upper_plain: [${-plain}, 0]
    crest: [0, 0]
    face: [${width / 2}, ${-height / 2}]
    toe: [${width}, ${-height}]
    lower_plain: [${width + plain}, ${-height}]
  profiles: |
    behind_crest: [${-min(height, plain) / 2}]
