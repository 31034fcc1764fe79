// The version line is added at run time, for GL or GLES.
uniform float share; // of a pixel that one sub-column is

in vec2 edges;
in vec4 ink;

out vec4 pixel;

void main()
{
    pixel = ink * share * clamp(min(edges.y, 0.5) - max(edges.x, -0.5), 0.0, 1.0);
}
