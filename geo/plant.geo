// A nuclear plant on a block of soil (group 12000): a square auxiliary building round a containment,
// on one slab. The case's mesh.parameters override these values.
DefineConstant[
  bay = 12.5,                     // between walls; there are eight each way
  storeys = 5, storey_height = 6,
  diameter = 40, height = 40,     // of the containment's cylinder; a hemisphere closes it
  apron = 37.5, depth = 37.5,     // of the soil, beyond the slab and under it
  detail = 20                     // the largest element in that soil
];
If (storeys < 1 || Min(Min(Min(bay, storey_height), Min(height, detail)), Min(apron, depth)) <= 0 ||
    diameter < bay || diameter > 3.6 * bay)
  Error("the sizes must be above 0, storeys at least 1, and diameter from 1 to 3.6 times bay");
  Abort;
EndIf

plan_x[] = {-4 * bay - apron, -4 * bay, 4 * bay, 4 * bay + apron};
plan_y[] = plan_x[];
body_top[] = {0};
body_bottom[] = {-depth};
body_zone[] = {1};
Include "drm_box3d.geo";
Include "plant_building.geo";
Include "plant_containment.geo";

Transfinite Surface{panels[]};
Recombine Surface{:};
Physical Surface("slab", 101) = {slab[]};
Physical Surface("outer_walls", 102) = {outer_walls[]};
Physical Surface("inner_walls", 103) = {inner_walls[]};
Physical Surface("floors", 104) = {floors[]};
Physical Surface("roof", 105) = {roof[]};
Physical Surface("containment", 106) = {containment[]};
