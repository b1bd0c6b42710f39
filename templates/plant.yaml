summary: "3D: a nuclear plant of shells, a containment in an auxiliary building, on soil that yields"
base: solid
geometry: [plant.geo, plant_building.geo, plant_containment.geo]
parameters:
  bay: {default: 12.5, unit: m, range: [5, 20], help: between walls; there are eight each way}
  storeys: {default: 5, range: [1, 10], help: of the auxiliary building}
  storey_height: {default: 6, unit: m, range: [3, 12], help: from floor to floor}
  diameter: {default: 40, unit: m, range: [10, 70], help: of the containment}
  height: {default: 40, unit: m, range: [10, 80], help: "of its cylinder, under the dome"}
  soil: {default: yielding, choices: yielding|linear, help: "of the block under the plant; it yields as a sand of 30 degrees"}
  depth: {default: 37.5, unit: m, range: [10, 100], help: "of that block, and how far it reaches beyond the slab"}
  soil_vs: {default: 500, unit: m/s, range: [150, 2000], help: its shear-wave speed}
  vs: {default: 500, unit: m/s, range: [100, 4000], help: shear-wave speed of the half-space}
  nu: {default: 0.333, range: [0, 0.49], help: its Poisson's ratio}
  rho: {default: 2000, unit: kg/m3, range: [1000, 3500], help: its density}
  fmax: {default: 10, unit: Hz, range: [0.5, 50], help: highest frequency; the cost goes as its fourth power}
  boundary: {default: paraxial, choices: pml|paraxial, help: "pml is more exact, and several times dearer"}
values:
  yields: soil == 0
  edge: 4 * bay
  reach: edge + 2 * depth
  ringing: 2
  pulse: rint(1e6 * 4.903325 / (12 * (_pi * fmax / 2.5)^2)) / 1e6
rules:
  - holds: storeys == rint(storeys)
    otherwise: storeys is a count; give a whole number
  - holds: diameter >= bay && diameter <= 3.6 * bay
    otherwise: the containment must fit in the court of four bays; give a diameter from 1 to 3.6 times bay
  - holds: yields == 0 || (analysis == 0 && curves == 0) || analysis == 1 || analysis == 4
    otherwise: soil that yields needs a run in time; add soil=linear, or write analysis=time-domain or analysis=nonlinear
notes:
  - when: record == 0 && softens == 0
    say: the pulse moves bare ground by 0.5 g; give your motion with record=
parts:
  heading: Power plant
  half_space: ground
  pieces: 3
  concrete: "E: 20 GPa, nu: 0.21, rho: 2400, damping: {ratio: 2 %, type: kelvin-voigt, frequency: 4}"
  sizes: |
    bay: ${bay}
    storeys: ${storeys}
    storey_height: ${storey_height}
    diameter: ${diameter}  # of the containment
    height: ${height}
    apron: ${depth}  # of soil, beyond the slab
    depth: ${depth}
    detail: ${1.6 * bay}  # the largest element in that soil
  bodies: |
    containment: {${concrete}, shell: {thickness: 1.6}}
    slab: {${concrete}, shell: {thickness: 3.5}}
    outer_walls: {${concrete}, shell: {thickness: 1.6}}
    inner_walls: {${concrete}, shell: {thickness: 0.4}}
    floors: {${concrete}, shell: {thickness: 0.6}}
    roof: {${concrete}, shell: {thickness: 1}}
    12000:
      name: soil
      vs: ${soil_vs}
      nu: 0.333
      rho: 2000
      damping: 5 %
      frequency: 4
    ${?yields}  plasticity:  # a narrow cone that turns: it yields at 5 degrees, and fails at 30
    ${?yields}    {yield: drucker-prager, friction: 5, match: compression, cohesion: 0.5 kPa, dilation: 0,
    ${?yields}     hardening: {rotational: {modulus: 1000, recall: 973}}}
  stages: |

    modes: {count: 20}  # on a fixed base
    ${?yields}stages: [{name: self-weight, gravity: [0, 0, -9.81], steps: 1}]  # which gives the soil its strength
    ${?yields}solver: {nonlinear_method: picard, tolerance: 1e-4}  # that stage then factorises only once
  receivers: |
    slab: [0, 0, 0]
    dome: [0, 0, ${height + diameter / 2}]
    corner_0: [${-edge}, ${-edge}, 0]
    ${*storeys}corner_${each}: [${-edge}, ${-edge}, ${each * storey_height}]
    far_corner: [${edge}, ${edge}, ${storeys * storey_height}]
    ground: [${edge + 0.9 * depth}, 0, 0]
  profiles: |
    ground: [${edge + 0.9 * depth}, 0]
  results: |
    storeys:  # receivers from the base up, for the periods, drifts, shears and floor spectra
      containment: {floors: [slab, dome], groups: containment}
      auxiliary:
        groups: [outer_walls, inner_walls]
        floors:
          - corner_0
          ${*storeys}- corner_${each}
