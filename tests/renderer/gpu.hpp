#pragma once

#include <gtest/gtest.h>

#include "renderer/gl/context.hpp"
#include "renderer/gl/device.hpp"
#include "tests/support/data.hpp"

namespace wavetex::testing {

class Gpu : public ::testing::Test {
 protected:
  gl::HeadlessContext context;
  gl::Device device;
};

}  // namespace wavetex::testing
