// Calls IFC++ without the adapter, and prints each triangle's corners in metres line by line.
//
// Build: g++ call.cpp -o call -lIfcPlusPlus -lcarve
// Usage: call solid FILE ID

#include <cstdio>
#include <fstream>
#include <iterator>

#include <ifcpp/geometry/Carve/GeometryConverter.h>
#include <ifcpp/reader/ReaderSTEP.h>

int main(int count, char** arguments) {
    if (count < 4) return 2;
    std::ifstream file(arguments[2], std::ios::binary);
    std::string content(std::istreambuf_iterator<char>(file), {});
    auto model = std::make_shared<BuildingModel>();
    ReaderSTEP reader;
    reader.setMessageCallBack(model.get(), [](void*, shared_ptr<StatusCallback::Message> message) {
        std::fprintf(stderr, "%ls\n", message->m_message_text.c_str());
    });
    reader.loadModelFromString(content, model);
    GeometryConverter converter(model);
    converter.convertGeometry();

    const auto shape = converter.getShapeInputData().at(std::stoi(arguments[3]));
    for (const auto& item : shape->m_vec_representations.at(0)->m_vec_item_data) {
        for (const auto& parts : {item->m_meshsets, item->m_meshsets_open}) {
            for (auto part : parts) {
                CSG_Adapter::retriangulateMeshSet(part);
                for (auto face = part->faceBegin(); face != part->faceEnd(); ++face) {
                    for (const auto& edge : **face) {
                        const vec3 point = shape->getTransform() * edge.vert->v;
                        std::printf("%.17g %.17g %.17g\n", point.x, point.y, point.z);
                    }
                }
            }
        }
    }
}
