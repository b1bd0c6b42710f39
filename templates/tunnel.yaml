summary: a lined, circular tunnel in layered ground
base: site
geometry: [tunnel.geo, drm_layers.geo]
parameters:
  diameter: {default: 10, unit: m, range: [1, 30], help: to the middle of the lining}
  cover: {default: 15, unit: m, range: [0.5, 300], help: of ground over the crown}
  lining: {default: 0.4, unit: m, range: [0.01, 3], help: its thickness}
  layers: {default: "8:200,32:350", kind: layers, help: "horizontal layers: a CSV log, or thickness:vs,..."}
values:
  radius: diameter / 2
  axis: cover + radius
  slant: rint(1e6 * radius * sqrt(0.5)) / 1e6
  reach: axis + radius
rules:
  - holds: wave != 2
    otherwise: the lining moves in its plane, and SH waves move across it; write wave=SV or wave=P
  - holds: lining <= 0.15 * diameter
    otherwise: the lining is too thick for a shell; lower it to 0.15 times the diameter
  - holds: cover >= 0.1 * diameter
    otherwise: the cover is too thin to mesh; raise it to a tenth of the diameter
parts:
  heading: Lined tunnel
  sizes: |
    diameter: ${diameter}
    cover: ${cover}  # over the crown
  bodies: |
    lining: {E: 30 GPa, nu: 0.2, rho: 2500, shell: {thickness: ${lining}}}  # bonded to the ground
  stages: |

    modes: {count: 4}  # of the lining alone, held at its invert
  receivers: |
    surface: [0, 0]
    crown: [0, ${-cover}]
    shoulder: [${slant}, ${slant - axis}]
    springline: [${radius}, ${-axis}]
    knee: [${slant}, ${-slant - axis}]
    invert: [0, ${-cover - diameter}]
  profiles: |
    beside: [${1.5 * diameter}]
  results: |
    storeys: {lining: [invert, crown]}  # for its periods and its racking
