# Step 1 of 3. A shallow reverse fault 2 km from the site, in ground that stiffens with depth. It writes
# results/motion.h5drm for ../site, and the ground's motion at the site's centre for ../site-1d.
title: A shallow fault near the plant
problem: soildynamics
mesh: {file: region.geo, order: 4}
materials:
  rock: {vs: "min(500 + 2 * depth, 2500)", nu: 0.333, rho: 2000}
sources:
  type: double-couple
  at: [-2000, 0, -850]
  strike: 180
  dip: 45
  rake: 90
  moment: 4.9e15  # which moves the ground at the site by 0.9 g
  signal:  # it slips smoothly, in 0.6 s
    expression: "t < 0.6 ? t / 0.6 - (8 * sin(pi * t / 0.3) - sin(pi * t / 0.15)) / (12 * pi) : 1"
absorbing: {type: pml, thickness: 400}  # thin at the bottom, where little arrives, and so with a warning
time: {duration: 10}
receivers: {centre: [0, 0, 0]}
output:
  snapshots: 0
  drm: {local: ../site/case.yaml, fields: u, step: 0.015}
