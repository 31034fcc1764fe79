// The version line is added at run time, for GL or GLES.
uniform vec2 size;   // of the plot, in device pixels
uniform float shift; // of this sub-column from the pixel's centre

in vec2 position;
in vec2 extent;
in vec4 color;

out vec2 edges; // how far the line reaches up and down from here
out vec4 ink;

void main()
{
    edges = extent - position.y;
    ink = vec4(color.rgb * color.a, color.a);
    gl_Position = vec4(2.0 * (position.x - shift) / size.x - 1.0, 1.0 - 2.0 * position.y / size.y, 0.0, 1.0);
}
