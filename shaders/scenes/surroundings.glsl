// The moving world around the mirror ball, traced: a sky, a tiled floor and a ring of balls.

uniform float time;
const vec3 sun = normalize(vec3(-0.5, 0.7, 0.45));

// The distance along a ray to a sphere, or a huge one.
float hit_sphere(vec3 from, vec3 direction, vec3 centre, float radius) {
  float middle = dot(centre - from, direction);
  float inside = radius * radius - dot(centre - from, centre - from) + middle * middle;
  return inside > 0.0 && middle > 0.0 ? middle - sqrt(inside) : 1e9;
}

// The colour that a ray sees, and how far away that is.
vec4 surroundings(vec3 from, vec3 direction) {
  const vec3 haze = vec3(0.86, 0.84, 0.8);
  vec4 seen = vec4(mix(haze, vec3(0.2, 0.4, 0.8), sqrt(max(direction.y, 0.0))) + pow(max(dot(direction, sun), 0.0), 200.0), 1e8);
  if (direction.y < 0.0) {
    float far = (-1.3 - from.y) / direction.y;
    vec2 wave = sin(2.0 * (from + far * direction).xz);
    vec3 tile = mix(vec3(0.16, 0.18, 0.24), vec3(0.85, 0.8, 0.7), smoothstep(-0.004, 0.004, wave.x * wave.y / far));
    seen = vec4(mix(haze, tile, exp(-0.05 * far)), far);
  }
  for (int i = 0; i < 7; ++i) {
    float angle = 0.4 * time + 0.8976 * float(i);
    vec3 centre = vec3(2.2 * cos(angle), abs(sin(1.5 * time + float(i))) * 0.8 - 0.9, 2.2 * sin(angle));
    float far = hit_sphere(from, direction, centre, 0.4);
    vec3 paint = 0.55 + 0.45 * cos(0.8976 * float(i) + vec3(0.0, 2.1, 4.2));
    if (far < seen.w) seen = vec4(paint * (0.4 + 0.6 * max(dot((from + far * direction - centre) / 0.4, sun), 0.0)), far);
  }
  return seen;
}
