#include "codecs/core/blocks.hpp"

#include <cstring>

#include "codecs/core/maths.hpp"
#include "codecs/simd/lanes.hpp"

namespace wavetex {

Bytes encode_blocks(ImageView image, int block_bytes, const Job& job, const RunEncoder& encode_run) {
  const Extent grid = block_grid(image.size());
  const std::size_t row_bytes = std::size_t{1} * grid.width * block_bytes;
  const int padded_count = round_up(grid.width, simd::max_lanes);
  Bytes blocks(row_bytes * grid.height);
  job.for_each(grid.height, [&](int block_y) {
    BlockRun run{{}, padded_count};
    for (int y = 0; y < 4; ++y) run.rows[y] = image.row(std::min(4 * block_y + y, image.height() - 1));
    std::uint8_t* out = &blocks[row_bytes * block_y];
    if (image.width() == 4 * padded_count) return encode_run(run, out);

    std::array<std::vector<Rgba>, 4> padded;
    for (int y = 0; y < 4; ++y) {
      padded[y].assign(std::size_t{4} * padded_count, run.rows[y][image.width() - 1]);
      std::copy_n(run.rows[y], image.width(), padded[y].begin());
      run.rows[y] = padded[y].data();
    }
    Bytes encoded(std::size_t{1} * padded_count * block_bytes);
    encode_run(run, encoded.data());
    std::memcpy(out, encoded.data(), row_bytes);
  });
  return blocks;
}

Image decode_blocks(ByteSpan blocks, Extent size, int block_bytes,
                    BlockTexels (*decode_block)(const std::uint8_t*)) {
  Image image(size);
  const Extent grid = block_grid(size);
  parallel_for(grid.height, [&](int block_y) {
    const std::uint8_t* block = &blocks[std::size_t{1} * block_y * grid.width * block_bytes];
    const int rows = std::min(4, size.height - 4 * block_y);
    for (int x = 0; x < size.width; x += 4, block += block_bytes) {
      const BlockTexels texels = decode_block(block);
      for (int y = 0; y < rows; ++y)
        std::copy_n(&texels[std::size_t{4} * y], std::min(4, size.width - x), &image.at(x, 4 * block_y + y));
    }
  });
  return image;
}

void BlockQueue::add(const BlockRun& from, int block) {
  const std::size_t end = 4 * origins_.size();
  for (int y = 0; y < 4; ++y) {
    if (rows_[y].size() == end) rows_[y].resize(end + std::size_t{4} * simd::max_lanes);
    std::memcpy(&rows_[y][end], from.rows[y] + std::ptrdiff_t{4} * block, 4 * sizeof(Rgba));
  }
  origins_.push_back(block);
}

BlockRun BlockQueue::run() {
  return {{rows_[0].data(), rows_[1].data(), rows_[2].data(), rows_[3].data()},
          round_up(size(), simd::max_lanes)};
}

}  // namespace wavetex
