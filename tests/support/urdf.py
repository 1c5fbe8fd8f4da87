"""Small URDF files."""


def link(name, mass=1.0, xyz="0 0 0", rpy="0 0 0", moments=(0.1, 0.1, 0.1)):
    xx, yy, zz = moments
    return f"""<link name="{name}">
      <visual><geometry><mesh filename="package://nowhere/$(find x)/a.stl"/></geometry></visual>
      <inertial><origin xyz="{xyz}" rpy="{rpy}"/><mass value="{mass}"/>
      <inertia ixx="{xx}" ixy="0" ixz="0" iyy="{yy}" iyz="0" izz="{zz}"/></inertial></link>\n"""


def joint(name, kind, parent, child, xyz="0 0 0", rpy="0 0 0", axis="0 0 1", more=""):
    return f"""<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>
      <origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="{axis}"/><limit effort="1" velocity="1"/>{more}</joint>\n"""


def robot(*parts):
    return '<?xml version="1.0"?>\n<robot name="r">\n<link name="base"/>\n' + "".join(parts) + "</robot>\n"


def rod(mass=2.0, length=1.5, radius=0.005):
    bending = mass * (length**2 / 12 + radius**2 / 4)
    body = link("rod", mass, f"0 0 {length / 2}", moments=(bending, bending, mass * radius**2 / 2))
    return robot(body, joint("hub", "revolute", "base", "rod", "0.3 0.1 0", "0.5 0.6 0.7", "1 0 0"))
