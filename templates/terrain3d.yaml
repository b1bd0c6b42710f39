summary: "3D: the ground of an elevation grid, eased to a level plain around it"
base: landform
geometry: [terrain3d.geo]
parameters:
  grid: {default: sample, kind: grid, help: "rows of x, y and elevation, or an ESRI ASCII grid"}
values:
  span: max(grid_east - grid_west, grid_north - grid_south)
  margin: rint(max(span / 5, 3 * grid_edge_relief) + 0.5)
  relief: grid_highest - grid_lowest
  reach: span / 2 + relief
parts:
  heading: Terrain
  sizes: |
    west: ${grid_west}  # move these four inward to model a part of the grid
    east: ${grid_east}
    south: ${grid_south}
    north: ${grid_north}
    ground: ${grid_level}  # the level of the plain: the mean of the grid's edge
    lowest: ${grid_lowest}
    highest: ${grid_highest}
  ground: |
    file: ${grid}
    blend: margin  # over this width the grid's edge eases to the plain
  receivers: ${grid_receivers}
  profiles: |
    middle: [${(grid_west + grid_east) / 2}, ${(grid_south + grid_north) / 2}]
