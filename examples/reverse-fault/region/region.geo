// A block of rock under flat ground at z = 0. Volume 1 is the rock; surface 1 absorbs.
DefineConstant[ west = -6600, east = 3850, half_length = 4400, depth = 5500, size = 550 ];

Point(1) = {west, -half_length, 0};
edge[] = Extrude {east - west, 0, 0} { Point{1}; Layers{Ceil((east - west) / size)}; };
ground[] = Extrude {0, 2 * half_length, 0} {
  Curve{edge[1]}; Layers{Ceil(2 * half_length / size)}; Recombine;
};
rock[] = Extrude {0, 0, -depth} { Surface{ground[1]}; Layers{Ceil(depth / size)}; Recombine; };

Physical Volume("rock", 1) = {rock[1]};
Physical Surface(1) = {rock[0], rock[{2 : 5}]};
