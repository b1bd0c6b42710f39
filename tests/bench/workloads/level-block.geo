// Level ground: 10 m of soft soil and 20 m of stiff soil, on 10 m of rock. The ground is at y = 0.
DefineConstant[ size = 2.5, width = 20 ];

Point(1) = {0, -40, 0};
edge[] = Extrude {width, 0, 0} { Point{1}; Layers{Ceil(width / size)}; };
rock[] = Extrude {0, 10, 0} { Curve{edge[1]}; Layers{1}; Recombine; };
stiff[] = Extrude {0, 20, 0} { Curve{rock[0]}; Layers{Ceil(20 / size)}; Recombine; };
soft[] = Extrude {0, 10, 0} { Curve{stiff[0]}; Layers{Ceil(10 / size)}; Recombine; };
Physical Surface("rock") = {rock[1]};
Physical Surface("stiff") = {stiff[1]};
Physical Surface("soft") = {soft[1]};
Physical Curve("base") = {edge[1]};
Physical Curve("left") = {Abs(rock[3]), Abs(stiff[3]), Abs(soft[3])};
Physical Curve("right") = {Abs(rock[2]), Abs(stiff[2]), Abs(soft[2])};
