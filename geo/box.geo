// A rectangle of quadrilaterals or, given a thickness, a box of hexahedra; y is up.
// Groups: body; left, top, right and bottom; in 3D also back (z = 0) and front.
// The length is cut into equal parts. With pads > 0 the bottom is not one group but that many,
// numbered from 101: one for each part, the last taking the rest.
DefineConstant[ length = 5, height = 1, thickness = 0, size = 0.1, parts = 1, pads = 0 ];

If (pads > parts)
  parts = pads;
EndIf

For i In {0 : parts}
  Point(1 + i) = {i * length / parts, 0, 0};
EndFor
For i In {1 : parts}
  Line(i) = {i, i + 1};
EndFor
Transfinite Curve{1 : parts} = 1 + Ceil(length / parts / size - 1e-9);

// Extruding a curve lists its far copy, the surface and the two sides; extruding that surface
// lists its far copy, the volume, and the faces on its bottom, right, top and left.
For i In {0 : parts - 1}
  flat[] = Extrude {0, height, 0} { Curve{i + 1}; Layers{Ceil(height / size - 1e-9)}; Recombine; };
  If (thickness > 0)
    solid[] = Extrude {0, 0, thickness} {
      Surface{flat[1]}; Layers{Ceil(thickness / size - 1e-9)}; Recombine;
    };
    body[i] = solid[1];  back[i] = flat[1];  front[i] = solid[0];
    bottom[i] = solid[2];  right[i] = solid[3];  top[i] = solid[4];  left[i] = solid[5];
  Else
    body[i] = flat[1];
    bottom[i] = i + 1;  right[i] = Abs(flat[2]);  top[i] = flat[0];  left[i] = Abs(flat[3]);
  EndIf
EndFor

If (thickness > 0)
  Physical Volume("body", 1) = {body[]};
  Physical Surface("left", 2) = {left[0]};
  Physical Surface("top", 3) = {top[]};
  Physical Surface("right", 4) = {right[parts - 1]};
  If (pads == 0)
    Physical Surface("bottom", 5) = {bottom[]};
  EndIf
  Physical Surface("back", 6) = {back[]};
  Physical Surface("front", 7) = {front[]};
Else
  Physical Surface("body", 1) = {body[]};
  Physical Curve("left", 2) = {left[0]};
  Physical Curve("top", 3) = {top[]};
  Physical Curve("right", 4) = {right[parts - 1]};
  If (pads == 0)
    Physical Curve("bottom", 5) = {bottom[]};
  EndIf
EndIf

For pad In {1 : pads}
  last = (pad == pads) ? parts - 1 : pad - 1;
  If (thickness > 0)
    Physical Surface(100 + pad) = {bottom[{pad - 1 : last}]};
  Else
    Physical Curve(100 + pad) = {bottom[{pad - 1 : last}]};
  EndIf
EndFor
