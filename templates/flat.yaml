summary: level ground over horizontal layers
base: section
geometry: [flat.geo]
parameters:
  width: {default: 40, unit: m, range: [1, 5000], help: of the ground that is modelled}
  layers: {default: "10:200,20:350", kind: layers, help: "horizontal layers: a CSV log, or thickness:vs,..."}
values:
  reach: width / 2
parts:
  heading: Level site
  sizes: "width: ${width}"
  receivers: |
    surface: [0, 0]
    ${?layers}bedrock: [0, ${-layers_depth}]
  profiles: |
    middle: [0]
