// The list of formats. A new format is a folder beside this file and a row here.

#include <span>
#include <vector>

#include "codecs/core/format.hpp"
#include "codecs/formats/adaptive/adaptive.hpp"
#include "codecs/formats/astc/astc.hpp"
#include "codecs/formats/bcn/bcn.hpp"
#include "codecs/formats/gst/gst.hpp"
#include "codecs/formats/lossless/lossless.hpp"
#include "codecs/formats/pvrtc/pvrtc.hpp"
#include "codecs/formats/rgba16/rgba16.hpp"
#include "codecs/formats/rgba16f/rgba16f.hpp"
#include "codecs/formats/rgba8/rgba8.hpp"
#include "codecs/formats/wavelet/wavelet.hpp"

namespace wavetex {

std::span<const Format> formats() {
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
  };
  return all;
}

}  // namespace wavetex
