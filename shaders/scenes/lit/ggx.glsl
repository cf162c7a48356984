// The microfacet terms of glTF 2.0's Appendix B. `alpha` is the square of the roughness.

const float pi = 3.14159265;

float ggx_distribution(float n_h, float alpha) {
  float root = alpha / (n_h * n_h * (alpha * alpha - 1.0) + 1.0);
  return root * root / pi;
}

// Smith's height-correlated masking, over 4 (n.l) (n.v).
float ggx_visibility(float n_l, float n_v, float alpha) {
  float squared = alpha * alpha;
  return 0.5 / (n_l * sqrt(squared + (1.0 - squared) * n_v * n_v) + n_v * sqrt(squared + (1.0 - squared) * n_l * n_l));
}

// Schlick's share of the way from the reflectance head-on to that at a grazing angle.
float fresnel_weight(float cosine) {
  float rest = 1.0 - cosine;
  return rest * (rest * rest) * (rest * rest);
}

// Point `i` of Hammersley's `count`, as a half vector about +z with the density D(h) (n.h).
vec3 ggx_half_vector(int i, int count, float alpha) {
  float share = (float(i) + 0.5) / float(count);
  float around = 2.0 * pi * float(bitfieldReverse(uint(i))) * exp2(-32.0);
  float cosine_squared = (1.0 - share) / (1.0 + (alpha * alpha - 1.0) * share);
  return vec3(sqrt(max(1.0 - cosine_squared, 0.0)) * vec2(cos(around), sin(around)), sqrt(cosine_squared));
}

// Where a roughness lies among the prefiltered levels, from 0 to 1, and back. The curve gives more of them to
// the smooth end, where the look changes fastest.
const float level_bend = 0.7;
float level_share_of(float roughness) { return roughness * (1.0 + level_bend * (1.0 - roughness)); }
float roughness_at(float level_share) {
  const float slope = 1.0 + level_bend;
  return (slope - sqrt(slope * slope - 4.0 * level_bend * level_share)) / (2.0 * level_bend);
}
