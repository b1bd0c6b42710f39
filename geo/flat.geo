// Level ground over horizontal layers. The case's mesh.parameters override this value.
DefineConstant[ width = 40 ];
If (width <= 0) Error("width must be above 0"); Abort; EndIf

bodies = 0;
shape_x[] = {-width / 2, width / 2};
shape_y[] = {0, 0};
Include "drm_box.geo";
