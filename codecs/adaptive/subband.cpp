#include "codecs/adaptive/subband.hpp"

#include <map>

#include "codecs/adaptive/adaptive.hpp"
#include "codecs/adaptive/hats.hpp"
#include "codecs/adaptive/trellis.hpp"
#include "codecs/core/bits.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::adaptive {
namespace {

/// The share of a Gaussian's variance that its first bit removes. Each later bit is worth a quarter of the
/// last.
constexpr float first_bit_gain = 0.68F;
/// Real details have longer tails than a Gaussian's, which makes their bits worth this much more.
constexpr float tail_gain = 1.4F;
constexpr std::size_t most_points = 256;

/// The error plus the priced bits of one Gaussian value.
float gaussian_cost(float variance, float price) {
  float cost = variance;
  for (float gain = first_bit_gain * variance; gain > price; gain /= 4) cost += price - gain;
  return cost;
}

}  // namespace

Subband::Subband(const Planes& planes, int grid, int index, const DetailGrid& geometry)
    : planes_(planes),
      grid_(grid),
      index_(index),
      size_(geometry.size),
      block_(geometry.block()),
      tags_(block_grid(size_, block_)),
      offsets_(tags_.size()) {}

Plane Subband::energies(int channel, Extent block) const {
  Plane sums(block_grid(size_, block));
  parallel_for(sums.height(), [&](int block_y) {
    std::vector<float> columns(std::size_t{1} * sums.width() * block.width);
    for (int y = block_y * block.height; y < std::min(size_.height, (block_y + 1) * block.height); ++y) {
      const float* row = point_row(*planes_[channel], index_, y);
      for (std::ptrdiff_t x = 0; x < size_.width; ++x) columns[x] += square(row[2 * x]);
    }
    for (std::ptrdiff_t x = 0; x < sums.width(); ++x) {
      sums.row(block_y)[x] =
          std::accumulate(columns.begin() + x * block.width, columns.begin() + (x + 1) * block.width, 0.0F) *
          square(hat_norm(grid_));
    }
  });
  return sums;
}

void Subband::estimate() {
  curve_ = {};
  for (int c = 0; c < max_channels; ++c) {
    if (!planes_[c]) continue;
    energies_[c] = energies(c, block_);
    for (const float energy : energies_[c].values()) {
      constexpr int bins_per_bit = 128;
      const auto points = static_cast<std::int64_t>(block_.area());
      for (int bin = RateCurve::bin_of(tail_gain * first_bit_gain * energy / static_cast<float>(points));
           bin > 0; bin -= bins_per_bit)
        curve_.add(bin, points);
    }
  }
}

void Subband::shrink(float price) {
  const float noise = 1.7F * price * static_cast<float>(block_.area());
  for (int c = 0; c < max_channels; ++c) {
    parallel_for(planes_[c] ? tags_.height() : 0, [&](int block_y) {
      std::vector<float> factors(std::size_t{1} * tags_.width() * block_.width);
      for (std::ptrdiff_t x = 0; x < tags_.width(); ++x) {
        std::fill_n(factors.begin() + x * block_.width, block_.width,
                    1 - noise / std::max(noise, energies_[c].row(block_y)[x]));
      }
      for (int y = block_y * block_.height; y < std::min(size_.height, (block_y + 1) * block_.height); ++y) {
        float* row = point_row(*planes_[c], index_, y);
        for (std::ptrdiff_t x = 0; x < size_.width; ++x) row[2 * x] *= factors[x];
      }
    });
  }
}

std::array<double, 5> Subband::shape_costs(float price) const {
  constexpr float overhead_bits = 128.0F / 12;  // A block's share of its cell.
  std::array<double, 5> costs{};
  for (int c = 0; c < max_channels; ++c) {
    if (!planes_[c]) continue;
    Plane sums = energies(c, {4, 4});
    for (int shape = 0; shape < std::ssize(costs); ++shape) {
      const auto points = static_cast<float>(16 << shape);
      for (const float energy : sums.values())
        costs[shape] += points * gaussian_cost(energy / points, price) + (c == 0 ? overhead_bits * price : 0);
      const Extent pair = shape % 2 == 0 ? Extent{2, 1} : Extent{1, 2};
      Plane merged(block_grid(sums.size(), pair));
      for (int y = 0; y < sums.height(); ++y) {
        for (int x = 0; x < sums.width(); ++x)
          merged.at(x >> (pair.width - 1), y >> (pair.height - 1)) += sums.at(x, y);
      }
      sums = std::move(merged);
    }
  }
  return costs;
}

void Subband::read_block(int channel, int block_x, int block_y, float factor, float* to,
                         std::ptrdiff_t stride) const {
  const int columns = std::min(block_.width, size_.width - block_x * block_.width);
  for (int y = block_y * block_.height; y < (block_y + 1) * block_.height; ++y, to += stride * block_.width) {
    std::ptrdiff_t x = 0;
    if (y < size_.height) {
      const float* row = point_row(*planes_[channel], index_, y) + std::ptrdiff_t{2} * block_x * block_.width;
      for (; x < columns; ++x) to[x * stride] = row[2 * x] * factor;
    }
    for (; x < block_.width; ++x) to[x * stride] = 0;
  }
}

void Subband::write_block(int channel, int block_x, int block_y, float factor, const float* from,
                          std::ptrdiff_t stride) {
  const int columns = std::min(block_.width, size_.width - block_x * block_.width);
  for (int y = block_y * block_.height; y < std::min(size_.height, (block_y + 1) * block_.height);
       ++y, from += stride * block_.width) {
    float* row = point_row(*planes_[channel], index_, y) + std::ptrdiff_t{2} * block_x * block_.width;
    for (std::ptrdiff_t x = 0; x < columns; ++x) row[2 * x] = from[x * stride] * factor;
  }
}

float Subband::importance_of(const Quantisation& settings, int block_x, int block_y) const {
  const Plane& map = settings.importance;
  if (map.empty()) return 1;
  const Extent texels{block_.width << (grid_ + 1), block_.height << (grid_ + 1)};
  float most = 1;
  for (int y = block_y * texels.height / region_side;
       y < std::min(map.height(), ceil_div((block_y + 1) * texels.height, region_side)); ++y) {
    for (int x = block_x * texels.width / region_side;
         x < std::min(map.width(), ceil_div((block_x + 1) * texels.width, region_side)); ++x)
      most = std::max(most, map.at(x, y));
  }
  return most;
}

bool Subband::find_errors(const Quantisation& settings, int block_x, int block_y, BlockErrors& errors) const {
  const float price =
      settings.price * static_cast<float>(block_.area()) / importance_of(settings, block_x, block_y);
  const auto is_faint = [&](int c) {
    return !planes_[c] || energies_[c].at(block_x, block_y) < 0.8F * price;
  };
  if (is_faint(0) && is_faint(1) && is_faint(2) && is_faint(3)) return false;
  errors.price = price / square(settings.step);
  std::array<float, most_points> values;
  for (int c = 0; c < max_channels; ++c) {
    const float energy = planes_[c] ? energies_[c].at(block_x, block_y) / square(settings.step) : 0;
    if (is_faint(c) && (!planes_[c] || energy < 0.3F * errors.price)) {
      errors.channels[c] = only_zero(energy);
    } else {
      read_block(c, block_x, block_y, hat_norm(grid_) / settings.step, values.data(), 1);
      errors.channels[c] = expected_errors({values.data(), block_.area()}, energy);
    }
  }
  return true;
}

void Subband::collect(const Quantisation& settings, int stride, std::vector<BlockErrors>& samples) const {
  // The busiest block always counts, so that some class is wide enough for it.
  const auto busiest = std::max_element(energies_[0].values().begin(), energies_[0].values().end()) -
                       energies_[0].values().begin();
  BlockErrors errors;
  for (int i = 0; i < std::ssize(tags_.values()); ++i) {
    const bool chosen = (static_cast<std::uint32_t>(i) * 0x9E3779B1U >> 8) % stride == 0 || i == busiest;
    if (chosen && find_errors(settings, i % tags_.width(), i / tags_.width(), errors))
      samples.push_back(errors);
  }
}

void Subband::weigh(const Quantisation& settings) {
  for (int c = 0; c < max_channels; ++c) energies_[c] = planes_[c] ? energies(c, block_) : Plane();
  const int per_size = 8 >> settings.tag_shift;
  const int widest = static_cast<int>(settings.classes.size()) / per_size - 1;
  upgrades_.assign(tags_.height(), {});
  parallel_for(tags_.height(), [&](int y) {
    BlockErrors errors;
    for (int x = 0; x < tags_.width(); ++x) {
      if (!find_errors(settings, x, y, errors)) continue;
      std::array<std::pair<float, Tag>, max_point_bits + 1> best;
      best[0] = {errors.of({}), 0};
      int last = 0;
      for (float least = best[0].first;
           last < widest && errors.price / 3 * static_cast<float>(last + 1) < least;) {
        best[++last] = {1e35F, 0};
        for (int i = last * per_size; i < (last + 1) * per_size; ++i) {
          if (const float error = errors.of(settings.classes[i]); error < best[last].first)
            best[last] = {error, static_cast<Tag>(i << settings.tag_shift)};
        }
        least = std::min(least, best[last].first + errors.price / 3 * static_cast<float>(last));
      }
      for (int from = 0, to = 0; from < last; from = to) {
        const auto gain = [&](int bits) {
          return (best[from].first - best[bits].first) / static_cast<float>(bits - from);
        };
        to = from + 1;
        for (int bits = to + 1; bits <= last; ++bits) to = gain(bits) > gain(to) ? bits : to;
        if (gain(to) < errors.price / 3) break;
        upgrades_[y].push_back(
            {x, static_cast<std::int16_t>(RateCurve::bin_of(gain(to) / errors.price * settings.price)),
             best[to].second, to_byte(to - from)});
      }
    }
  });
  curve_ = {};
  for (const auto& row : upgrades_) {
    for (const Upgrade& upgrade : row)
      curve_.add(upgrade.bin, static_cast<std::int64_t>(block_.area()) * upgrade.more_bits);
  }
}

void Subband::quantise_batch(const Quantisation& settings, std::span<const int> blocks) {
  const auto class_of = [&](int block) {
    return settings.classes[tags_.values()[block] >> settings.tag_shift];
  };
  std::vector<int> channels;
  TrellisBatch batch{static_cast<int>(blocks.size())};
  for (int c = 0; c < max_channels; ++c) {
    if (class_of(blocks[0])[c] == 0) continue;
    channels.push_back(c);
    batch.widths.push_back(width_of(class_of(blocks[0])[c]));
    batch.scales.emplace_back().fill(1);
  }
  batch.values.resize(block_.area() * channels.size());
  const std::ptrdiff_t stride = simd::max_lanes * std::ssize(channels);
  const float unit = settings.step / hat_norm(grid_);
  for (int lane = 0; lane < batch.blocks; ++lane) {
    for (std::size_t i = 0; i < channels.size(); ++i) {
      batch.scales[i][lane] = scale_of(class_of(blocks[lane])[channels[i]]);
      if (planes_[channels[i]])
        read_block(channels[i], blocks[lane] % tags_.width(), blocks[lane] / tags_.width(), 1 / unit,
                   &batch.values[i][lane], stride);
    }
  }
  run_trellis(batch);
  for (int lane = 0; lane < batch.blocks; ++lane) {
    BitWriter out(&stream_[offsets_.values()[blocks[lane]]]);
    for (std::size_t step = 0; step < batch.codes.size();) {
      for (const int width : batch.widths) out.write(batch.codes[step++][lane], width);
    }
    for (std::size_t i = 0; i < channels.size(); ++i) {
      if (planes_[channels[i]])
        write_block(channels[i], blocks[lane] % tags_.width(), blocks[lane] / tags_.width(), unit,
                    &batch.values[i][lane], stride);
    }
  }
}

void Subband::quantise(const Quantisation& settings, RateCurve::Cut cut, const Job& job) {
  tags_ = Grid<Tag>(tags_.size());
  for (int y = 0; y < tags_.height(); ++y) {
    for (const Upgrade& upgrade : upgrades_[y]) {
      const auto cost = static_cast<std::int64_t>(block_.area()) * upgrade.more_bits;
      const bool follows = tags_.at(upgrade.block_x, y) / 8 + upgrade.more_bits == upgrade.tag / 8;
      if (!follows || upgrade.bin < cut.bin || (upgrade.bin == cut.bin && cost > cut.spare)) continue;
      if (upgrade.bin == cut.bin) cut.spare -= cost;
      tags_.at(upgrade.block_x, y) = upgrade.tag;
    }
  }
  // Blocks of the same widths share a batch. Batches fill in block order, which keeps their reads close.
  std::map<BlockClass, std::size_t> filling;
  std::vector<std::vector<int>> batches;
  std::size_t bytes = 0;
  for (int i = 0; i < std::ssize(tags_.values()); ++i) {
    const Tag tag = tags_.values()[i];
    offsets_.values()[i] = std::exchange(bytes, bytes + block_.area() / 8 * (tag / 8));
    if (tag < 8) continue;
    BlockClass widths = settings.classes[tag >> settings.tag_shift];
    for (QuantiserCode& code : widths) code /= 4;
    auto [entry, fresh] = filling.try_emplace(widths, batches.size());
    if (fresh || batches[entry->second].size() == simd::max_lanes) {
      entry->second = batches.size();
      batches.emplace_back();
    }
    batches[entry->second].push_back(i);
  }
  stream_.assign(bytes, 0);
  job.for_each(static_cast<int>(batches.size()), [&](int i) { quantise_batch(settings, batches[i]); });
  parallel_for(tags_.height(), [&](int y) {
    constexpr float zero = 0;
    for (int x = 0; x < tags_.width(); ++x) {
      for (int c = 0; c < max_channels; ++c) {
        if (planes_[c] && settings.classes[tags_.at(x, y) >> settings.tag_shift][c] == 0)
          write_block(c, x, y, 0, &zero, 0);
      }
    }
  });
}

ByteSpan Subband::stream_of(int x, int y) const {
  return tag(x, y) < 8 ? ByteSpan()
                       : ByteSpan(stream_).subspan(offsets_.at(x, y), block_.area() / 8 * (tag(x, y) / 8));
}

}  // namespace wavetex::adaptive
