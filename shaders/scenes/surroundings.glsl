// The moving world around the mirror ball, traced: a sunny sky, a tiled floor and a ring of balls, two of which are lamps.

uniform float time;
const vec3 sun = normalize(vec3(-0.55, 0.6, 0.55));

// The distance along a ray to a sphere, or a huge one.
float hit_sphere(vec3 from, vec3 direction, vec3 centre, float radius) {
  float middle = dot(centre - from, direction);
  float inside = radius * radius - dot(centre - from, centre - from) + middle * middle;
  return inside > 0.0 && middle > 0.0 ? middle - sqrt(inside) : 1e9;
}

// The sun's disc, 3 degrees in radius, and the glow around it.
vec3 sunlight(vec3 direction) {
  float off = distance(direction, sun);
  return vec3(1.0, 0.9, 0.72) * (400.0 * (1.0 - smoothstep(0.045, 0.055, off)) + 12.0 * exp(-9.0 * off));
}

// The linear light that a ray sees, and how far away that is.
vec4 surroundings(vec3 from, vec3 direction) {
  const vec3 haze = vec3(0.8, 0.76, 0.68);
  vec4 seen = vec4(mix(haze, vec3(0.06, 0.2, 0.7), sqrt(max(direction.y, 0.0))) + sunlight(direction), 1e8);
  if (direction.y < 0.0) {
    float far = (-1.3 - from.y) / direction.y;
    vec2 wave = sin(2.0 * (from + far * direction).xz);
    vec3 tile = mix(vec3(0.05, 0.06, 0.08), vec3(0.8, 0.7, 0.55), smoothstep(-0.004, 0.004, wave.x * wave.y / far));
    seen = vec4(mix(haze, tile, exp(-0.05 * far)), far);
  }
  for (int i = 0; i < 7; ++i) {
    float angle = 0.4 * time + 0.8976 * float(i);
    vec3 centre = vec3(2.2 * cos(angle), abs(sin(1.5 * time + float(i))) * 0.8 - 0.9, 2.2 * sin(angle));
    float far = hit_sphere(from, direction, centre, 0.4);
    vec3 paint = 0.55 + 0.45 * cos(0.8976 * float(i) + vec3(0.0, 2.1, 4.2));
    vec3 normal = (from + far * direction - centre) / 0.4;
    float light = i % 4 == 1 ? 2.0 - 8.0 * dot(normal, direction) : 0.2 + 0.8 * max(dot(normal, sun), 0.0);
    if (far < seen.w) seen = vec4(paint * paint * light, far);
  }
  return seen;
}
