# A recorded force shakes a block. With all defaults, it is solved in single precision.
mesh: {file: site.geo, order: 2}
materials:
  rock: {vp: 900, vs: 500, rho: 2100}
  soil: {vp: 500, vs: 250, rho: 1800, Q: 15, frequency: 3}
  block: {vp: 2000, vs: 1100, rho: 2400}
sources: {type: force, at: [0, -1], force: [1e6, 5e5], signal: {file: record.csv}}
absorbing: {type: pml}
receivers: {block: [0, 0], side: [20, 0]}
output: {snapshots: 1}
