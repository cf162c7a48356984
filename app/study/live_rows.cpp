#include "app/study/live_rows.hpp"

#include <algorithm>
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

}  // namespace wavetex::app
