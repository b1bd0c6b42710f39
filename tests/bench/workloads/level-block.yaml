# Two layers of hyperbolic soil on rock. The benchmark gives the record.
problem: soildynamics
mesh: {file: level-block.geo, order: 4}
materials:
  soft: {vs: 180, nu: 0.35, rho: 1800, iwan: {reference_strain: 0.05 %}, damping: &light {ratio: 1 %, frequencies: [1, 10]}}
  stiff: {vs: 300, nu: 0.35, rho: 1900, iwan: {reference_strain: 0.1 %}, damping: *light}
  rock: {vs: 800, nu: 0.25, rho: 2200}
ties: [[left, right]]
absorbing: {groups: [base]}
wave: {type: SV, motion: outcrop, origin: [0, -30], signal: {type: record}}
time: {duration: 16}
receivers: {ground: [0, 0]}
output: {snapshots: 0}
