# Step 1 of 3. A buried reverse fault in uniform rock, on a coarse mesh that has no basin. It writes
# results/motion.h5drm for ../site, and the ground's motion at the site's centre for ../site-1d.
title: A buried reverse fault
problem: soildynamics
mesh: {file: region.geo, order: 4}
materials:
  rock: {vs: 1500, nu: 0.3, rho: 2200}
sources:
  - type: fault
    file: fault.csv
    strike: 180  # so it dips to the west, and rises towards the site
    dip: 45
    rake: 90
    magnitude: 4.5
    signal:  # each point slips smoothly, in 1.4 s
      expression: "t < 1.4 ? t / 1.4 - (8 * sin(pi * t / 0.7) - sin(pi * t / 0.35)) / (12 * pi) : 1"
time: {duration: 6.2}
receivers: {centre: [0, 0, 0]}
output:
  snapshots: 0
  drm: {local: ../site/case.yaml, fields: u, step: 0.035}
