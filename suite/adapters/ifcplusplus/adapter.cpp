// The adapter for IFC++.

#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <iostream>
#include <iterator>

#include <ifcpp/geometry/Carve/GeometryConverter.h>
#include <ifcpp/reader/ReaderSTEP.h>
#include <nlohmann/json.hpp>

using nlohmann::json;

const json DESCRIPTION = R"({
    "protocol": 1,
    "name": "ifcplusplus",
    "version": "2019-04-02",
    "language": "C++",
    "notes": [
        "This is the snapshot that Debian packages. It says nothing of the project's later work, of which no registry has a build.",
        "Meshes come from GeometryConverter with Carve and the default settings, and are triangulated as its viewer does it. It is not asked about bare curves.",
        "It refuses IFC 4.3 by name."
    ],
    "capabilities": {"dialects": ["ifc2x3", "ifc4"], "questions": ["solid"]}
})"_json;

// Keeps the first warning or error in the string at `kept`.
void note(void* kept, shared_ptr<StatusCallback::Message> message) {
    auto& text = *static_cast<std::string*>(kept);
    const auto type = message->m_message_type;
    if (text.empty() && (type == StatusCallback::MESSAGE_TYPE_WARNING ||
                         type == StatusCallback::MESSAGE_TYPE_ERROR)) {
        text.assign(message->m_message_text.begin(), message->m_message_text.end());
    }
}

void add(json& mesh, shared_ptr<carve::mesh::MeshSet<3>> part, const carve::math::Matrix& placement) {
    CSG_Adapter::retriangulateMeshSet(part);
    const auto first = mesh["vertices"].size();
    for (const auto& vertex : part->vertex_storage) {
        const vec3 point = placement * vertex.v;
        mesh["vertices"].push_back({point.x, point.y, point.z});
    }
    for (auto face = part->faceBegin(); face != part->faceEnd(); ++face) {
        json triangle;
        for (const auto& edge : **face) {
            triangle.push_back(first + (edge.vert - part->vertex_storage.data()));
        }
        mesh["triangles"].push_back(triangle);
    }
}

json solid(const json& request) {
    std::ifstream file(request.at("file").get<std::string>(), std::ios::binary);
    std::string content(std::istreambuf_iterator<char>(file), {});
    std::string complaint;
    auto model = std::make_shared<BuildingModel>();
    ReaderSTEP reader;
    reader.setMessageCallBack(&complaint, note);
    reader.loadModelFromString(content, model);
    GeometryConverter converter(model);
    converter.setMessageCallBack(&complaint, note);
    converter.convertGeometry();

    json mesh = {{"vertices", json::array()}, {"triangles", json::array()}};
    if (const auto shape = converter.getShapeInputData()[request.at("product")]) {
        for (const auto& representation : shape->m_vec_representations) {
            for (const auto& item : representation->m_vec_item_data) {
                for (const auto& parts : {item->m_meshsets, item->m_meshsets_open}) {
                    for (const auto& part : parts) add(mesh, part, shape->getTransform());
                }
            }
        }
    }
    if (!mesh["triangles"].empty() || complaint.empty()) return {{"mesh", mesh}};
    return {{complaint.find("Unhandled") == std::string::npos ? "rejected" : "unsupported", complaint}};
}

int main() {
    // The library prints; only replies may reach standard output.
    FILE* replies = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    for (std::string line; std::getline(std::cin, line);) {
        const json request = json::parse(line);
        if (request.at("command") == "stop") break;
        json reply = DESCRIPTION;
        if (request.at("command") != "start") {
            try {
                reply = solid(request);
            } catch (const std::exception& error) {
                reply = {{"error", error.what()}};
            }
            reply["seq"] = request.at("seq");
        }
        std::fprintf(replies, "%s\n", reply.dump(-1, ' ', true, json::error_handler_t::replace).c_str());
        std::fflush(replies);
    }
}
