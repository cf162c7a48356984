#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <utility>

// These need <cstdio> before them, and come in this order.
#include <jpeglib.h>
//
#include <jerror.h>
#include <algorithm>
#include <climits>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

/// libjpeg reports errors by longjmp, so the steps that `run` takes must own nothing.
template <class State>
class Jpeg {
 public:
  State state{};

  Jpeg() {
    state.err = jpeg_std_error(&errors_);
    state.client_data = this;
    errors_.error_exit = [](j_common_ptr common) {
      std::longjmp(static_cast<Jpeg*>(common->client_data)->escape_, 1);
    };
    errors_.emit_message = on_message;
  }
  Jpeg(const Jpeg&) = delete;
  Jpeg& operator=(const Jpeg&) = delete;
  ~Jpeg() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&state)); }

  template <class Step>
  void run(Step step) {
    if (setjmp(escape_) == 0) return step();
    if (ended_ || errors_.msg_code == JWRN_HIT_MARKER)
      fail(ErrorKind::truncated, "the JPEG file is truncated");
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&state), message.data());
    fail(ErrorKind::corrupt, "the JPEG file is damaged or of a kind that cannot be read: {}", message.data());
  }
  [[nodiscard]] bool ended() const { return ended_; }

 private:
  /// The library only warns of missing data, and fills the rest of the picture with grey.
  static void on_message(j_common_ptr common, int /*level*/) {
    const int code = common->err->msg_code;
    if (code == JWRN_JPEG_EOF) static_cast<Jpeg*>(common->client_data)->ended_ = true;
    if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_ARITH_BAD_CODE ||
        code == JWRN_MUST_RESYNC)
      common->err->error_exit(common);
  }

  jpeg_error_mgr errors_{};
  std::jmp_buf escape_{};
  bool ended_ = false;
};

struct Decoded {
  Image image;
  /// Whether its channels are cyan, magenta, yellow and black.
  bool is_inks = false;
};

Decoded decode_jpeg(ByteSpan file) {
  Jpeg<jpeg_decompress_struct> jpeg;
  jpeg_decompress_struct& in = jpeg.state;
  Image image;
  int orientation = 1;
  jpeg.run([&] {
    jpeg_create_decompress(&in);
    jpeg_mem_src(&in, file.data(), static_cast<unsigned long>(std::min<std::size_t>(file.size(), ULONG_MAX)));
    jpeg_save_markers(&in, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(&in, TRUE);
    for (jpeg_saved_marker_ptr marker = in.marker_list; marker && orientation == 1; marker = marker->next) {
      if (const ByteSpan data(marker->data, marker->data_length); text_of(data).starts_with("Exif"))
        orientation = exif_orientation(data);
    }
    const Extent size = checked_extent(in.image_width, in.image_height);
    check_plausible(size, file, in.arith_code != 0 ? 65536 : 1024);
    in.out_color_space = in.num_components == 4 ? JCS_CMYK : JCS_EXT_RGBA;
    jpeg_start_decompress(&in);
    image = Image(size);
    for (int y = 0; y < size.height; ++y) {
      JSAMPROW row = &image.row(y)->r;
      jpeg_read_scanlines(&in, &row, 1);
    }
  });
  // A single Huffman scan that decoded whole has only lost its end marker. Of others, nobody can tell.
  if (jpeg.ended() &&
      (in.progressive_mode != 0 || in.arith_code != 0 || in.comps_in_scan < in.num_components))
    fail(ErrorKind::truncated, "the JPEG file is truncated");
  const bool is_inks = in.num_components == 4;
  // Adobe stores the paper that each ink leaves.
  if (is_inks && in.saw_Adobe_marker != 0) {
    for (Rgba& texel : image.texels()) {
      for (int c = 0; c < 4; ++c) texel[c] = to_byte(255 - texel[c]);
    }
  }
  return {upright(std::move(image), orientation), is_inks};
}

}  // namespace

Image read_jpeg(ByteSpan file) {
  Decoded decoded = decode_jpeg(file);
  if (decoded.is_inks) {
    for (Rgba& texel : decoded.image.texels()) texel = from_inks({texel[0], texel[1], texel[2], texel[3]});
  }
  return std::move(decoded.image);
}

std::optional<DeepImage> read_jpeg_inks(ByteSpan file) {
  const Decoded decoded = decode_jpeg(file);
  return decoded.is_inks ? std::optional(widened(decoded.image)) : std::nullopt;
}

Bytes write_jpeg(ImageView image, int quality) {
  Jpeg<jpeg_compress_struct> jpeg;
  jpeg_compress_struct& out = jpeg.state;
  unsigned char* data = nullptr;
  unsigned long size = 0;
  jpeg.run([&] {
    jpeg_create_compress(&out);
    jpeg_mem_dest(&out, &data, &size);
    out.image_width = image.width();
    out.image_height = image.height();
    out.input_components = 4;
    out.in_color_space = JCS_EXT_RGBA;
    jpeg_set_defaults(&out);
    jpeg_set_quality(&out, quality, TRUE);
    jpeg_start_compress(&out, TRUE);
    for (int y = 0; y < image.height(); ++y) {
      auto* row = const_cast<JSAMPROW>(&image.row(y)->r);
      jpeg_write_scanlines(&out, &row, 1);
    }
    jpeg_finish_compress(&out);
  });
  const std::unique_ptr<unsigned char, void (*)(void*)> owned(data, std::free);
  return {data, data + size};
}

}  // namespace wavetex
