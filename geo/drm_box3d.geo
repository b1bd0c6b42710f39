// The box of the Domain Reduction Method, filled with hexahedra: a shape over horizontal layers and
// a half-space, inside a strip whose outer faces absorb. z points up. One plan of quadrilateral
// blocks is repeated at each level, and the blocks between two levels make a tier.
//
// Set before the Include:
//   plan_x[], plan_y[]  the sides of the shape's nested rectangles, in rising order
// and, where they apply:
//   body_top[], body_bottom[], body_zone[]  each body's levels, and its rectangle, from 1 inward
//   taper       makes the one rectangle an ellipse, whose wall runs in this far for each unit of depth
//   ground      the level of the ground, when it is not 0
//   lowest, highest  of the ground, once the case's mesh.terrain has moved it
//   detail      the largest element in the shape
// The layers' thicknesses are layer_1, layer_2 and so on. The groups are those of drm_box.geo.
DefineConstant[
  margin = 0,             // between the shape and the strip; 0 is automatic
  draped = 0,             // 1: the layers follow the terrain; 0: they count from its lowest point
  blunting = 0.1,         // a thinner slice under a body goes, in shortest wavelengths
  most_elements = 300000  // a larger mesh is taken for a mistake
];
If (!Exists(ground)) ground = 0; EndIf
If (!Exists(lowest)) lowest = ground; highest = ground; EndIf
If (!Exists(detail)) detail = 1e22; EndIf
If (!Exists(body_top)) body_top[] = {}; body_bottom[] = {}; EndIf
oval = Exists(taper);
If (!oval) taper = 0; EndIf
bodies = #body_top[];
span = Max(plan_x[#plan_x[] - 1] - plan_x[0], plan_y[#plan_y[] - 1] - plan_y[0]);

// Ravine sets element_size_GROUP from mesh.fmax.
Macro Sized
  size = span / 10;
  If (Exists(element_size~{group})) size = element_size~{group}; EndIf
Return

// Stratum k ends at bottoms[k]. The last is the half-space inside the strip.
Include "drm_layers.geo";
layers = #depths[];
bottoms[] = {};
finest = 1e22;
For k In {0 : layers}
  stratum_group[k] = k < layers ? 11001 + k : 11000;
  group = stratum_group[k] - 1000; Call Sized;
  stratum_size[k] = size;
  group = stratum_group[k]; Call Sized;
  stratum_size[k] = Min(stratum_size[k], size);
  finest = Min(finest, stratum_size[k]);
  If (k < layers) bottoms[] += (draped ? ground : lowest) - depths[k]; EndIf
EndFor

levels[] = {ground, bottoms[]};
finest_inside = Min(finest, detail);
For k In {0 : bodies - 1}
  group = 12000 + k; Call Sized;
  body_size[k] = size;
  finest_inside = Min(finest_inside, size);
  For j In {0 : layers - 1}
    gap = Fabs(bottoms[j] - body_bottom[k]);
    If (gap < Min(blunting * Min(size, stratum_size[j]) / 1.6, (ground - body_bottom[k]) / 10))
      If (gap > 1e-6 * span)
        Printf("note: the bottom of group %g was moved by %.2g, onto that of layer %g", group, gap, j + 1);
      EndIf
      body_bottom[k] = bottoms[j];
    EndIf
  EndFor
  levels[] += {body_top[k], body_bottom[k]};
EndFor
levels[] = Unique(levels[]);  // which sorts them upward

// The half-space, or the top layer, is stretched and squeezed by the terrain.
stretched = draped ? layers : 0;
rock = Min(stratum_size[layers], 2 * span);
If (stretched == layers)
  bottoms[] += levels[0] + lowest - ground - Max(rock, highest - lowest);
Else
  bottoms[] += levels[0] - rock;
EndIf
levels[] = {bottoms[layers] - rock, bottoms[layers], levels[]};

// Tier t lies on level t; tier 0 is the strip's floor.
tiers = #levels[] - 1;
slices = 0;
For t In {0 : tiers - 1}
  middle = (levels[t] + levels[t + 1]) / 2;
  thickness = levels[t + 1] - levels[t];
  k = 0;
  For j In {0 : layers - 1}
    k += middle < bottoms[j];
  EndFor
  tier_group[t] = middle > ground ? 0 : stratum_group[k];
  size = middle > ground ? 1e22 : stratum_size[k];
  length = thickness + (t > 0 && k == stretched ? highest - ground : 0);
  For j In {0 : bodies - 1}
    If (middle > body_bottom[j] && middle < body_top[j])
      size = Min(size, Min(body_size[j], detail));
      length = thickness * Hypot(1, taper);
    EndIf
  EndFor
  tier_count[t] = Ceil(length / size - 1e-6);
  slices += tier_count[t];
EndFor

Include "drm_plan.geo";
If (slices * columns > most_elements)
  Error(StrCat("the mesh would have some %.2g elements; lower mesh.fmax, make the site smaller, ",
               "or raise mesh.parameters.most_elements from %g"), slices * columns, most_elements);
  Abort;
EndIf
Include "drm_blocks.geo";
