// The settings and counts of Gratton and Toint, "Multi-secant equations, approximate invariant subspaces and
// multigrid optimization", report 07/11 of the University of Namur: its Tables 3.1, 3.2 and 5.3 to 5.10.
#pragma once

#include <array>
#include <cstdint>

namespace mlopt::multi_secant {

// The report's equations (5.1), (4.4), (5.2) and (4.5).
constexpr std::array kEigenvalueEquations = {"mixed_rayleigh", "rayleigh", "mixed_harmonic", "harmonic"};

struct Variant {
  const char *pairs;
  const char *order;
  const char *collinearity;
};

struct Case {
  const char *name;
  const char *gallery_name;
  int64_t size;
  int64_t quick_size;
  bool random_start;
  int memory;
  int coarse_levels;
  const char *tolerance;  // on |g|_2
  Variant best;           // of Table 3.2, by evaluations
  // The printed evaluations: of plain L-BFGS, of the best variant, and of that with each eigenvalue equation.
  int plain;
  int secant;
  std::array<int, 4> eigenvalue;
};

constexpr const char *kNoMemory = "memoryless";
constexpr const char *kFine = "fine_first";
constexpr const char *kCoarse = "coarse_first";

constexpr std::array<Case, 8> kCases = {{
    {"DN", "neumann", 255, 63, false, 10, 7, "1e-5", {"local", kFine, "0.999"}, 330, 90, {159, 127, 135, 123}},
    {"Q2D", "poisson2d", 1023, 63, false, 9, 8, "1e-5", {"local", kFine, "1"}, 1505, 304, {690, 479, 558, 520}},
    {"MS", "surface", 1023, 63, true, 9, 7, "1e-5", {kNoMemory, kFine, "1"}, 2671, 1679, {1494, 1833, 1992, 1853}},
    {"BR", "bratu", 511, 63, true, 7, 3, "1e-5", {"full", kFine, "0.999"}, 1074, 396, {377, 557, 413, 573}},
    {"IP", "deblur", 257, 63, false, 9, 4, "1e-5", {"local", kCoarse, "1"}, 181, 165, {223, 164, 166, 165}},
    {"MT", "membrane", 511, 63, true, 8, 6, "1e-5", {kNoMemory, kFine, "1"}, 1419, 862, {1106, 1145, 1423, 1064}},
    {"DAHNL", "heat", 63, 15, true, 5, 4, "1e-3", {"full", kCoarse, "1"}, 27, 25, {29, 30, 30, 28}},
    {"DASW", "shallow-water", 63, 20, true, 5, 4, "1e-3", {"local", kFine, "1"}, 60, 64, {61, 91, 91, 57}},
}};

}  // namespace mlopt::multi_secant
