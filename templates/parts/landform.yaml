# What the 3D sites with relief share. A template gives the value `relief`, and the part `ground`,
# which holds keys of mesh.terrain.
base: solid
parameters:
  layering: {default: horizontal, choices: horizontal|draped, help: "the layers lie level, or follow the ground"}
values:
  ringing: "3 * relief / (layering ? vs : top_vs)"
rules:
  - holds: layering || layers == 0 || relief <= max(7 * top_thickness, 0.5 * top_vs / fmax)
    otherwise: the relief is over 7 times the top layer, which would fill it and be cut into slivers; write layering=draped, or merge the top layers
  - holds: layers > 0 || layering == 0
    otherwise: layering=draped needs layers; give them, or leave it out
parts:
  terrain: |
    ${?layering}  draped: 1  # goes with terrain.stretch
    terrain:  # the level top of the mesh is moved to this; a receiver at [x, y] stands on it
      ${ground}
    ${?layering}  stretch: 11000  # the half-space takes up the relief, and the layers ride on it
