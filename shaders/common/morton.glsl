// Where PVRTC keeps a block's word: Morton order within squares, which then follow one another.
int TEX_word_index(ivec2 block, ivec2 grid) {
  int side = min(grid.x, grid.y);
  ivec2 bits = block & (side - 1);
  bits = (bits | (bits << 8)) & 0x00FF00FF;
  bits = (bits | (bits << 4)) & 0x0F0F0F0F;
  bits = (bits | (bits << 2)) & 0x33333333;
  bits = (bits | (bits << 1)) & 0x55555555;
  return bits.y | (bits.x << 1) | (((block.x | block.y) & -side) * side);
}
