// The box of the Domain Reduction Method, filled with quadrilaterals: a shape over horizontal layers
// and a half-space, inside a strip whose outer edge absorbs. y points up.
//
// A shape is a stack of horizons: the ground, and then the bottom of each of its bodies. No horizon
// rises above an earlier one, so bodies pinch out, and the ground and the bodies cut the layers.
// Set before the Include:
//   bodies      how many there are
//   shape_x[]   its corners, from left to right; two may share an x, at a wall
//   shape_y[]   at each corner, the height of each horizon
// and, where they apply:
//   curved      the horizon that bends. Macro Bend then takes the share s of the way along the
//               given piece, from 0, and sets the shares u of its width and v of its rise
//   detail      the largest element on the shape's horizons
//   deepest     a height down to which the interior must reach
//   output      the horizon that is the output line, when that is not the ground
// The layers' thicknesses are layer_1, layer_2 and so on, from the higher of the two sides.
//
// Groups:  half-space  layer k    body k, from 0
// interior 11000       11000 + k  12000 + k
// strip    10000       10000 + k  10500 + k
DefineConstant[
  margin = 0,              // between the shape and the strip; 0 is automatic
  remesh = 1,              // 0 keeps the mesh as Gmsh makes it
  blunting = 0.1,          // wedges may end at this thickness, in shortest wavelengths
  corner_share = 0.25,     // elements in a hollow corner of the ground, as a share of the others
  most_elements = 300000   // a larger mesh is taken for a mistake
];
If (!Exists(curved)) curved = -1; EndIf
If (!Exists(detail)) detail = 1e22; EndIf
If (!Exists(output)) output = 0; EndIf

width_of_row = bodies + 1;
corners = #shape_x[];
datum = Max(shape_y[0], shape_y[(corners - 1) * width_of_row]);
lowest = datum;
highest = datum;
For i In {0 : #shape_y[] - 1}
  lowest = Min(lowest, shape_y[i]);
  highest = Max(highest, shape_y[i]);
EndFor
// Level layers alone are a plain grid. Anything else is meshed twice as coarsely, and then split.
grid = highest == lowest;
// Ravine then merges what it can, and blunts only the wedges that are worth it. This script is left
// with those that are too thin for Gmsh.
remeshed = remesh && !grid && Exists(element_size~{11000});
cut_off = remeshed ? blunting / 20 : blunting;

// Region k lies on horizon k; region 0 is the air.
inner[] = {0};
outer[] = {0};
For k In {1 : bodies}
  inner[] += 11999 + k;
  outer[] += 10499 + k;
EndFor
Include "drm_layers.geo";
levels[] = {};
For k In {1 : #depths[]}
  levels[] += datum - depths[k - 1];
  inner[] += 11000 + k;
  outer[] += 10000 + k;
EndFor
inner[] += {11000, 11000};
outer[] += {10000, 10000};
last = #inner[] - 1;
lowest = Min(lowest, datum - total);
If (Exists(deepest)) lowest = Min(lowest, deepest); EndIf
span = shape_x[corners - 1] - shape_x[0];
extent = Max(span, highest - lowest);

// Ravine sets element_size_GROUP from mesh.fmax. Free edges come out up to a third too long.
longest[] = {1e22};
size[] = {1e22};
For k In {1 : last}
  own = extent / 10;
  If (Exists(element_size~{inner[k]})) own = element_size~{inner[k]}; EndIf
  If (Exists(element_size~{outer[k]})) own = Min(own, element_size~{outer[k]}); EndIf
  longest[] += own;
  // Triangles would fan out from the ends of a long edge to a curve's short ones, and fold.
  size[] += Min(grid ? own : 1.5 * own, curved >= 0 && k < last - 1 ? span / 7 : extent);
EndFor
strip = size[last];
For k In {1 : last}
  If (k > bodies || Exists(element_size~{outer[k]})) strip = Min(strip, size[k]); EndIf
EndFor
// Between two levels the free fields are blended under the interior, which must not be felt above.
stepped = Fabs(shape_y[0] - shape_y[(corners - 1) * width_of_row]) > size[last] / 100;
below = margin > 0 ? margin : (stepped ? 3 : 1) * size[last];
beside = margin > 0 ? margin : grid ? strip : Max(size[last], span / 4);
levels[] += {lowest - below, lowest - below - size[last]};

left[] = shape_y[{0 : bodies}];
right[] = shape_y[{(corners - 1) * width_of_row : corners * width_of_row - 1}];
key_x[] = {shape_x[0] - beside - strip, shape_x[0] - beside, shape_x[],
           shape_x[corners - 1] + beside, shape_x[corners - 1] + beside + strip};
key_y[] = {left[], left[], shape_y[], right[], right[]};

Include "drm_stations.geo";
If (estimate > most_elements)
  Error(StrCat("the mesh would have some %.2g elements; lower mesh.fmax, make the site smaller, ",
               "or raise mesh.parameters.most_elements from %g"), estimate, most_elements);
  Abort;
EndIf
Include "drm_curves.geo";
Include "drm_surfaces.geo";
Include "drm_ears.geo";

If (remeshed)
  SetNumber("Ravine/Remesh", blunting / 2);
  SetNumber("Ravine/CornerShare", corner_share);
EndIf
Mesh.Algorithm = 6;
Mesh.MeshSizeFromPoints = 0;
Mesh.LcIntegrationPrecision = 1e-5;
Mesh.RecombinationAlgorithm = 0;  // pairs the best triangles first, and leaves some; it is quick
Mesh.SubdivisionAlgorithm = !grid;
Mesh.Smoothing = 3;
