// The middle of the panorama lies along -z, and its top row along +y.
vec2 panorama_uv(vec3 direction) {
  const float half_turn = 3.14159265;
  // atan(0, 0) is undefined.
  float around = atan(direction.x, direction.z == 0.0 ? 1e-9 : -direction.z);
  return vec2(0.5 + around / (2.0 * half_turn), acos(clamp(direction.y, -1.0, 1.0)) / half_turn);
}
