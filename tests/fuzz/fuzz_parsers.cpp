// libFuzzer's entry point for each of our own parsers; the variable SEAMFLOW_PARSER chooses one. A parser may
// refuse its input with an InputError. Anything else that it does is a finding.

#include <cstdlib>
#include <fstream>
#include <iostream>

#include <unistd.h>

#include "seamflow/base/checksum.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/case/grdecl.hpp"
#include "seamflow/case/grdecl_parser.hpp"
#include "seamflow/case/raster.hpp"
#include "seamflow/case/read_case.hpp"
#include "seamflow/mesh/gmsh_reader.hpp"
#include "seamflow/mesh/mesh.hpp"
#include "seamflow/mesh/subdivision.hpp"
#include "seamflow/results/files/checkpoint.hpp"
#include "seamflow/study/points_file.hpp"

namespace seamflow {
namespace {

void read_as_case(const std::string& bytes, Log& log) {
    static const PluginCatalog plugins(PluginCatalog::search_path({}), log);
    const std::string file = "case_" + std::to_string(getpid()) + ".toml";
    std::ofstream(file, std::ios::binary) << bytes;
    read_case(load_document(file, {}), {plugins, log, 4e8});
}

/// With the checksum mended, or the fuzzer would never get past it.
void read_as_checkpoint(std::string bytes) {
    bytes.resize(std::max<std::size_t>(bytes.size(), 4) - 4);
    const std::uint32_t sum = checksum(bytes);
    parse_checkpoint(bytes.append(reinterpret_cast<const char*>(&sum), sizeof sum), "fuzz");
}

/// Each byte picks a shape or a corner among the points of a small lattice, so that cells collapse, fold and
/// repeat. This reaches what is done to the cells of any format.
void read_as_cells(const std::string& bytes, Log& log) {
    MeshBuilder builder("fuzz", {});
    CellRange{{0, 0, 0}, {4, 4, 4}}.for_each(
        [&](const Ijk& at) { builder.points().emplace_back(at[0], at[1], at[2] % 3); });
    const std::vector<unsigned char> codes(bytes.begin(), bytes.end());
    for (std::size_t next = 0; next < codes.size();) {
        const auto shape = static_cast<CellShape>(2 + codes[next] % 7);
        std::vector<Index> nodes(shape_info(shape).corners +
                                 (shape == CellShape::polygon ? codes[next] / 16 : 0));
        for (Index& node : nodes) {
            node = codes[++next % codes.size()] % 64;
        }
        builder.add_element(shape, nodes, static_cast<Key>(++next));
    }
    const MeshData data = builder.finish({.repeats_points = true}, log);
    const Mesh mesh(data, data.cells());
    const MeshData fine = subdivided(data);
    const Mesh fine_mesh(fine, fine.cells());
}

void feed(const std::string& parser, const std::string& bytes) {
    Log log(std::cerr, Log::Level::silent);
    if (parser == "mesh") {
        const MeshData data = parse_gmsh(bytes, "fuzz", log);
        const Mesh mesh(data, data.cells());
    } else if (parser == "cells") {
        read_as_cells(bytes, log);
    } else if (parser == "grdecl") {
        const std::string text = decode_text(bytes, "fuzz");
        if (is_grdecl(text)) {
            read_grdecl(text, "fuzz", {3, 1, 2}, {"PERMX", "PERMZ", "PORO"}, log);
        }
    } else if (parser == "raster") {
        parse_raster(decode_text(bytes, "fuzz"), "fuzz", {3, 2, 1}, log);
    } else if (parser == "points") {
        const Node parameters{.name = "parameters", .members = {{.name = "k"}}};
        parse_points(
            decode_text(bytes, "fuzz"), "fuzz", {.members = {parameters}}, log,
            bytes.size() % 2 == 0 ? std::vector<std::string>() : std::vector<std::string>{"time", "drop"});
    } else if (parser == "checkpoint") {
        read_as_checkpoint(bytes);
    } else {
        read_as_case(bytes, log);
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    const char* parser = std::getenv("SEAMFLOW_PARSER");
    try {
        feed(parser == nullptr ? "case" : parser, {data, size});
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}

}  // namespace seamflow
