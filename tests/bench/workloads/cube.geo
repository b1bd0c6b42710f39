// A cube of cubes, `cells` to a side; z is up. Groups: 1 the body, 2 its sides and bottom.
DefineConstant[ side = 1, cells = 4 ];

Point(1) = {0, 0, 0};
edge[] = Extrude {side, 0, 0} { Point{1}; Layers{cells}; };
base[] = Extrude {0, side, 0} { Curve{edge[1]}; Layers{cells}; Recombine; };
body[] = Extrude {0, 0, side} { Surface{base[1]}; Layers{cells}; Recombine; };
Physical Volume("body", 1) = {body[1]};
Physical Surface("walls", 2) = {base[1], body[{2 : 5}]};
