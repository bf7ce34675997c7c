// A pipe with twelve faces around. Layers of hexahedra grow from the wall, and prisms fill the core.
DefineConstant[first = 0.002, layers = 6];
growth = 1.3;
radius = 0.05;
core = radius - first*(growth^layers - 1)/(growth - 1);
Point(1) = {0, 0, 0};
For i In {0:3}
    Point(10 + i) = {core*Cos(i*Pi/2), core*Sin(i*Pi/2), 0};
    Point(20 + i) = {radius*Cos(i*Pi/2), radius*Sin(i*Pi/2), 0};
    Line(30 + i) = {20 + i, 10 + i};
EndFor
For i In {0:3}
    next = (i + 1)%4;
    Circle(10 + i) = {10 + i, 1, 10 + next};
    Circle(20 + i) = {20 + i, 1, 20 + next};
    Curve Loop(1 + i) = {-(30 + i), 20 + i, 30 + next, -(10 + i)};
    Plane Surface(1 + i) = {1 + i};
EndFor
Curve Loop(5) = {10:13};
Plane Surface(5) = {5};
Transfinite Curve{10:13, 20:23} = 4;
Transfinite Curve{30:33} = layers + 1 Using Progression growth;
Transfinite Surface{1:4};
Recombine Surface{1:4};
Extrude{0, 0, 0.15}{Surface{1:5}; Layers{3}; Recombine;}
