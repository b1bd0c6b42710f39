// A block under flat ground at z = 0, whose elements grow with depth as its waves do. Volume 1 is the
// rock; surface 1 absorbs.
DefineConstant[ west = -2800, east = 800, half_length = 900, size = 90 ];
depths[] = {90, 200, 340, 520, 740, 1020, 1350, 1700, 2050, 2450};

bottom = depths[#depths[] - 1];
For k In {0 : #depths[] - 1}
  layers[k] = 1;
  shares[k] = depths[k] / bottom;
EndFor
Point(1) = {west, -half_length, 0};
edge[] = Extrude {east - west, 0, 0} { Point{1}; Layers{Ceil((east - west) / size)}; };
ground[] = Extrude {0, 2 * half_length, 0} { Curve{edge[1]}; Layers{Ceil(2 * half_length / size)}; Recombine; };
rock[] = Extrude {0, 0, -bottom} { Surface{ground[1]}; Layers{layers[], shares[]}; Recombine; };

Physical Volume("rock", 1) = {rock[1]};
Physical Surface(1) = {rock[0], rock[{2 : 5}]};
