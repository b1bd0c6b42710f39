// Part of drm_box.geo: the surfaces between the horizons, and the groups.
absorbing[] = {};
surfaces = 0;
For k In {1 : last}
  loop[] = {};
  blunt = 0;
  inside[] = {};
  outside[] = {};
  For i In {0 : n - 1}
    c = i * rows + k;
    wall = i < 2 || i > n - 3;
    side = 0;
    If (wall && owner[c] == k)
      curves++;
      side = curves;
      Line(side) = {point[c - 1], point[c]};
      Transfinite Curve{side} = 1 + Ceil((z[c - 1] - z[c]) / size[k] - 1e-6);
      If (i == 0 || i == n - 1) absorbing[] += side; EndIf
    EndIf
    If (i > 0 && open[Max(c - rows, 0)])
      If (ending[c]) loop[] += ending[c]; EndIf
      If (ending[c - 1]) loop[] += -ending[c - 1]; EndIf
      If (wall || owner[c] != k)
        If (side) loop[] += -side; EndIf
        If (#loop[] > 1)
          surfaces++;
          Curve Loop(surfaces) = {loop[]};
          Plane Surface(surfaces) = {surfaces};
          in_strip = i == 1 || i == n - 1 || k == last;
          If (!blunt) Recombine Surface{surfaces}; EndIf
          If (k == 1 && !in_strip) top_surface = surfaces; EndIf
          If (in_strip || grid) Transfinite Surface{surfaces}; EndIf
          If (in_strip) outside[] += surfaces; Else inside[] += surfaces; EndIf
        EndIf
        loop[] = {};
        blunt = 0;
      Else
        // Gmsh would pair the triangles at a corner that is nearly flat, whatever angle it is given.
        For h In {c - 1 : c}
          turn = Atan2(z[h + rows] - z[h], xs[i + 1] - xs[i]) - Atan2(z[h] - z[h - rows], xs[i] - xs[i - 1]);
          turn = h == c ? turn : -turn;
          blunt = blunt || (point[h] && turn > 1e-6 && (turn < 0.5 || bent[i - 1] && bent[i]));
        EndFor
      EndIf
    EndIf
    If (side) loop[] = {side}; EndIf
  EndFor
  If (#inside[]) Physical Surface(inner[k]) = {inside[]}; EndIf
  If (k == last)
    Physical Surface(outer[k]) += {outside[]};
  ElseIf (#outside[])
    Physical Surface(outer[k]) = {outside[]};
  EndIf
EndFor

ground[] = {};
For i In {1 : n - 1}
  If (ending[i * rows + last]) absorbing[] += ending[i * rows + last]; EndIf
  If (ending[i * rows + output] && i > 1 && i < n - 1) ground[] += ending[i * rows + output]; EndIf
EndFor
Physical Curve(1) = {absorbing[]};
Physical Curve(2) = {ground[]};
// Remeshing keeps the divisions of any other named curve.
If (remeshed && detail < 1e22 && !bodies) Physical Curve(3) = {ground[]}; EndIf
