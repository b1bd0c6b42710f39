// Part of both DRM boxes: the depths of the horizontal layers' bottoms, from their thicknesses
// layer_1, layer_2 and so on.
depths[] = {};
total = 0;
For k In {1 : 499}
  If (Exists(layer~{k}))
    If (layer~{k} <= 0 || #depths[] != k - 1)
      Error("layer_%g must be above 0, and the layers numbered from 1 with no gap", k);
      Abort;
    EndIf
    total += layer~{k};
    depths[] += total;
  EndIf
EndFor
