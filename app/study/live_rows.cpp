#include "app/study/live_rows.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace wavetex::app {

Row dynamic_row(Compressor& compressor) {
  const DynamicFigures& figures = compressor.figures();
  const BlockEncoder* encoder = compressor.encoder();
  const auto if_encoded = [encoder](double value) { return encoder ? std::optional(value) : std::nullopt; };
  Row row{{"format", "Format", compressor.spec().name()},
          {"route", "Route", std::string(encoder ? route_names[static_cast<int>(encoder->route())] : "-")},
          decimal("encode_seconds", "Encode ms", if_encoded(figures.encode_seconds), 2, 1000),
          decimal("megapixels_per_second", "Mtexel/s",
                  if_encoded(static_cast<double>(figures.encoded_texels) / figures.encode_seconds / 1e6), 1),
          size_in_bytes("gpu_bytes", "GPU memory", figures.bytes),
          decimal("psnr", "PSNR dB", figures.psnr, 2),
          size_in_bytes("bytes_per_frame", "Moved a frame",
                        static_cast<std::uint64_t>(figures.bytes_per_frame())),
          size_in_bytes("uncompressed_bytes_per_frame", "Uncompressed", figures.uncompressed_bytes),
          decimal("frames_per_update", "Frames of use", figures.frames_per_update, 1),
          decimal("break_even_frames", "Pays after", figures.break_even_frames(), 2)};
  if (const std::optional<LightFigures>& light = figures.light) {
    const auto after_psnr = std::ranges::find(row, "psnr", &Field::key) + 1;
    row.insert(after_psnr, {decimal("log_error", "Log error", light->log_error, 4),
                            decimal("peak", "Peak", light->peak, 1),
                            decimal("drawn_peak", "Drawn peak", light->drawn_peak, 1)});
  }
  return row;
}

Row load_row(StreamFormat format, const LoadFigures& figures) {
  return {{"format", "Format", std::string(stream_format_names[static_cast<int>(format)])},
          size_in_bytes("file_bytes", "On disk", figures.file_bytes),
          size_in_bytes("uploaded_bytes", "Uploaded", figures.uploaded_bytes),
          size_in_bytes("scratch_bytes", "GPU scratch", figures.scratch_bytes),
          decimal("read_milliseconds", "Read ms", 1000 * figures.read_seconds, 2),
          decimal("cpu_decode_milliseconds", "CPU decode ms", 1000 * figures.cpu_decode_seconds, 2),
          decimal("upload_milliseconds", "Upload ms", 1000 * figures.upload_seconds, 2),
          decimal("gpu_decode_milliseconds", "GPU decode ms", 1000 * figures.gpu_decode_seconds, 2),
          decimal("milliseconds", "Total ms", 1000 * figures.seconds(), 2)};
}

std::vector<Row> simulation_rows(std::span<const simulator::TileAccess> trace,
                                 std::span<const Texture> textures, const simulator::Hardware& hardware) {
  std::array<simulator::Simulation, simulator::design_names.size()> runs;
  parallel_for(static_cast<int>(runs.size()), [&](int i) {
    runs[i] = simulate(trace, textures, static_cast<simulator::Design>(i), hardware);
  });
  std::vector<Row> rows;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const simulator::Simulation& run = runs[i];
    const auto if_lossless = [i](double rate) {
      return static_cast<simulator::Design>(i) == simulator::Design::lossless ? std::optional(rate)
                                                                              : std::nullopt;
    };
    rows.push_back({{"cache", "Design", std::string(simulator::design_names[i])},
                    whole("accesses", "", trace.size()),
                    size_in_bytes("bytes_fetched", "Fetched", run.bytes_fetched),
                    decimal("bandwidth_share", "% of uncompressed",
                            static_cast<double>(run.bytes_fetched) /
                                std::max(1.0, static_cast<double>(runs[0].bytes_fetched)),
                            1, 100),
                    decimal("hit_rate", "Hits %", run.hit_rate, 2, 100),
                    decimal("index_hit_rate", "Index hits %", if_lossless(run.index_hit_rate), 2, 100),
                    decimal("leaf_hit_rate", "Leaf hits %", if_lossless(run.leaf_hit_rate), 2, 100),
                    decimal("mean_latency", "Latency", run.mean_latency, 1),
                    decimal("latency_deviation", "Deviation", run.latency_deviation, 1)});
  }
  return rows;
}

std::vector<Texture> lossless_textures(const Subject& subject, const std::stop_token& stop) {
  std::vector<Texture> textures;
  textures.reserve(subject.images.size());
  for (const auto& source : subject.images)
    textures.push_back(
        encode(source->image, simulated_spec(), source->described({.mips = true, .stop = stop})));
  return textures;
}

}  // namespace wavetex::app
