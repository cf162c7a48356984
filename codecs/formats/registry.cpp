// The list of formats. A new format is a folder beside this file and a row here.

#include "codecs/formats/registry.hpp"

#include <algorithm>
#include <span>
#include <string_view>
#include <vector>

#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/adaptive/adaptive.hpp"
#include "codecs/formats/astc/astc.hpp"
#include "codecs/formats/basis/basis.hpp"
#include "codecs/formats/bc6h/bc6h.hpp"
#include "codecs/formats/bcn/bcn.hpp"
#include "codecs/formats/etc/etc.hpp"
#include "codecs/formats/gst/gst.hpp"
#include "codecs/formats/lossless/lossless.hpp"
#include "codecs/formats/pvrtc/pvrtc.hpp"
#include "codecs/formats/rgba16/rgba16.hpp"
#include "codecs/formats/rgba16f/rgba16f.hpp"
#include "codecs/formats/rgba8/rgba8.hpp"
#include "codecs/formats/wavelet/wavelet.hpp"

namespace wavetex {

std::span<const Format> all_formats() {
  static const std::vector<Format> all{
      rgba8::format(),           //
      wavelet::format(),         //
      adaptive::format(),        //
      bcn::bc1_format(),         //
      bcn::bc3_format(),         //
      bcn::bc4_format(),         //
      bcn::bc5_format(),         //
      bcn::bc7_format(),         //
      astc::format(),            //
      astc::reference_format(),  //
      pvrtc::format(),           //
      gst::format(),             //
      lossless::format(),        //
      rgba16::format(),          //
      rgba16f::format(),         //
      bc6h::format(),            //
      // Those with no encoder come last.
      etc::etc1_format(),                //
      etc::etc2_format(),                //
      etc::etc2_punch_through_format(),  //
      etc::etc2_rgba_format(),           //
      etc::eac_r11_format(),             //
      etc::eac_rg11_format(),            //
      basis::etc1s_format(),             //
      basis::uastc_format(),             //
  };
  return all;
}

std::span<const Format> formats() {
  static const auto count =
      std::ranges::count_if(all_formats(), [](const Format& format) { return format.encode != nullptr; });
  return all_formats().first(count);
}

std::span<const Format> decode_only_formats() { return all_formats().subspan(formats().size()); }

void require_encoder(const Spec& spec) {
  if (format_of(spec).encode) return;
  std::vector<std::string_view> names;
  for (const Format& format : formats()) names.push_back(format.name);
  fail(ErrorKind::usage, "wavetex opens files of {}, but cannot encode it; the formats to encode to are {}",
       spec.name(), join(names, ", "));
}

}  // namespace wavetex
