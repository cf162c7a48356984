// Goes before a sampler that is to be translated, and supplies the functions of GLSL 4.50 that GLSL ES 3.00 or HLSL lacks.

// No sampler takes a field of all 32 bits.
uint TEX_bit_field(uint word, int offset, int bits) { return (word >> offset) & ((1u << bits) - 1u); }
int TEX_bit_field(int word, int offset, int bits) { return (word << (32 - offset - bits)) >> (32 - bits); }
#define bitfieldExtract TEX_bit_field

// The product's high word, from those of its halves.
void TEX_wide_product(uint a, uint b, out uint high, out uint low) {
  uint middle = (a >> 16) * (b & 0xFFFFu) + (((a & 0xFFFFu) * (b & 0xFFFFu)) >> 16);
  uint other = (a & 0xFFFFu) * (b >> 16) + (middle & 0xFFFFu);
  high = (a >> 16) * (b >> 16) + (middle >> 16) + (other >> 16);
  low = a * b;
}
#define umulExtended TEX_wide_product

#if TEX_ESSL

int TEX_count_bits(uint word) {
  word -= (word >> 1) & 0x55555555u;
  word = (word & 0x33333333u) + ((word >> 2) & 0x33333333u);
  return int((((word + (word >> 4)) & 0x0F0F0F0Fu) * 0x01010101u) >> 24);
}
#define bitCount TEX_count_bits

// With no loop: a wavelet's sampler calls it hundreds of times, and LLVM then takes many minutes to compile it.
int TEX_top_bit(uint word) {
  word |= word >> 1;
  word |= word >> 2;
  word |= word >> 4;
  word |= word >> 8;
  return TEX_count_bits(word | (word >> 16)) - 1;
}
#define findMSB(word) TEX_top_bit(uint(word))

// Four reads at texel centres, which follow the texture's wrap as a gather does.
vec4 TEX_gather(sampler2D texels, vec2 uv, ivec2 offset, int channel) {
  vec2 size = vec2(textureSize(texels, 0));
  vec4 corners = (floor(uv * size - 0.5).xyxy + vec4(offset.xyxy) + vec4(0.5, 0.5, 1.5, 1.5)) / size.xyxy;
  return vec4(textureLod(texels, corners.xw, 0.0)[channel], textureLod(texels, corners.zw, 0.0)[channel],
              textureLod(texels, corners.zy, 0.0)[channel], textureLod(texels, corners.xy, 0.0)[channel]);
}
#define textureGatherOffset TEX_gather
#define textureGather(texels, uv, channel) TEX_gather(texels, uv, ivec2(0), channel)

#define fma(a, b, c) ((a) * (b) + (c))
// Without `precise`, a comparison is what keeps a compiler from moving a factor into or out of a product.
#define precise
#define TEX_KEPT_APART(product) max(product, -3e38)

#endif
