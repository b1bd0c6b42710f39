// A frame of two storeys on a mat and two piles, in a layer on rock. They share no node with it.
DefineConstant[ size = 10, built = 1 ];
Point(1) = {-60, 0, 0};
Point(2) = {60, 0, 0};
Line(1) = {1, 2};
Transfinite Curve{1} = 1 + 120 / size;
soil[] = Extrude {0, -20, 0} { Curve{1}; Layers{20 / size}; Recombine; };
rock[] = Extrude {0, -20, 0} { Curve{soil[0]}; Layers{20 / size}; Recombine; };
Physical Surface("soil", 11) = {soil[1]};
Physical Surface("rock", 12) = {rock[1]};
Physical Curve(1) = {soil[2], soil[3], rock[0], rock[2], rock[3]};
If (built)
  For k In {0 : 7}
    Point(100 + k) = {k % 2 ? 7 : -4, k < 2 ? -9 : 4 * Floor(k / 2 - 1), 0};
    If (k > 1) Line(100 + k) = {98 + k, 100 + k}; EndIf
    If (k > 1 && k % 2) Line(200 + k) = {99 + k, 100 + k}; EndIf
  EndFor
  Transfinite Curve{102 : 107, 203, 205, 207} = 3;
  Physical Curve("piles") = {102, 103};
  Physical Curve("mat") = {203};
  Physical Curve("frame") = {104 : 107, 205, 207};
EndIf
