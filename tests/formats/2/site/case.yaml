# A record comes up through a strip. Precision, local steps, the band of Q and the PML's design are
# all left to their defaults.
mesh: {file: site.geo, order: 2}
materials:
  10000: &rock {vp: 900, vs: 500, rho: 2.1 t/m^3}
  11000: *rock
  10001: &soil {vp: 500, vs: 250, rho: 1800, Q: 15, frequency: 3}
  11001: *soil
  12000: {vp: 2 km/s, vs: 1.1 km/s, rho: 2400}
wave: {type: SV, angle: 10, signal: {file: record.csv}}
absorbing: {type: pml}
receivers: {block: [0, 0], side: [20, 0]}
output: {snapshots: 1}
