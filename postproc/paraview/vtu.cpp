#include "postproc/paraview/vtu.h"

#include "postproc/paraview/thrifty_compressor.h"

#include <cerrno>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkErrorCode.h>
#include <vtkFloatArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

struct rv_vtu {
    vtkNew<vtkUnstructuredGrid> grid;
    vtkNew<vtkXMLUnstructuredGridWriter> writer;
    vtkNew<rv_thrifty_compressor> compressor;
    vtkIdType cell_count = 0;
};

rv_vtu *rv_vtu_create(int64_t point_count, bool single, int64_t cell_count, int64_t corner_total) {
    vtkObject::GlobalWarningDisplayOff();
    auto *vtu = new rv_vtu;
    vtu->cell_count = cell_count;
    vtkNew<vtkPoints> points;
    points->SetDataType(single ? VTK_FLOAT : VTK_DOUBLE);
    points->SetNumberOfPoints(point_count);
    points->GetData()->Fill(0);
    vtu->grid->SetPoints(points);
    vtu->grid->AllocateExact(cell_count, 0);
    if (corner_total <= INT32_MAX)
        vtu->grid->GetCells()->Use32BitStorage();
    vtu->grid->GetCells()->AllocateExact(cell_count, corner_total);
    vtu->writer->SetInputData(vtu->grid);
    vtu->writer->SetDataModeToBinary(); // VTK cannot read appended data with expat 2.6 or later
    vtu->writer->SetHeaderTypeToUInt64();
    vtu->writer->SetCompressorTypeToLZ4();
    vtu->writer->SetBlockSize(1 << 18);
    return vtu;
}

void rv_vtu_squeeze(rv_vtu *vtu) {
    vtu->writer->SetCompressor(vtu->compressor);
    vtu->writer->SetBlockSize(3 << 18);
}

void rv_vtu_destroy(void *vtu) {
    delete static_cast<rv_vtu *>(vtu);
}

void rv_vtu_set_point(rv_vtu *vtu, int64_t point, const double x[3]) {
    vtu->grid->GetPoints()->SetPoint(point, x);
}

void rv_vtu_add_cell(rv_vtu *vtu, int dimension, int corner_count, const int64_t *points) {
    static const int types[3][2] = {
        {VTK_LINE, VTK_LINE}, {VTK_QUAD, VTK_TRIANGLE}, {VTK_HEXAHEDRON, VTK_TETRA}};
    vtkIdType ids[8];
    std::copy_n(points, corner_count, ids);
    vtu->grid->InsertNextCell(types[dimension - 1][corner_count == dimension + 1], corner_count,
                              ids);
}

int32_t *rv_vtu_add_labels(rv_vtu *vtu, const char *name) {
    vtkNew<vtkIntArray> labels;
    labels->SetName(name);
    vtu->grid->GetCellData()->AddArray(labels);
    return labels->WritePointer(0, vtu->cell_count);
}

float *rv_vtu_add_cell_field(rv_vtu *vtu, const char *name) {
    vtkNew<vtkFloatArray> field;
    field->SetName(name);
    vtu->grid->GetCellData()->AddArray(field);
    return field->WritePointer(0, vtu->cell_count);
}

void *rv_vtu_add_field(rv_vtu *vtu, const char *name, int width, bool single) {
    auto field =
        vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(single ? VTK_FLOAT : VTK_DOUBLE));
    field->SetName(name);
    field->SetNumberOfComponents(width);
    field->SetNumberOfTuples(vtu->grid->GetNumberOfPoints());
    field->Fill(0);
    vtkPointData *data = vtu->grid->GetPointData();
    if (data->AddArray(field) == 0) {
        data->SetActiveScalars(name);
        if (width == 3)
            data->SetActiveVectors(name);
    }
    return field->GetVoidPointer(0);
}

bool rv_vtu_write(rv_vtu *vtu, const char *path) {
    vtkFieldData *const all[] = {vtu->grid->GetPointData(), vtu->grid->GetCellData()};
    for (vtkFieldData *data : all)
        for (int i = 0; i < data->GetNumberOfArrays(); i++)
            data->GetArray(i)->Modified();
    vtu->writer->SetFileName(path);
    vtu->compressor->begin_frame();
    errno = 0;
    bool written = vtu->writer->Write() && vtu->writer->GetErrorCode() == vtkErrorCode::NoError;
    if (vtu->writer->GetErrorCode() == vtkErrorCode::OutOfDiskSpaceError)
        errno = ENOSPC;
    return written;
}
