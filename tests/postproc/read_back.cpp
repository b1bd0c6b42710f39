#include "tests/postproc/read_back.h"

#include <vtkCell.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkTetra.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

struct vtk_grid {
    vtkNew<vtkXMLUnstructuredGridReader> reader;
};

vtk_grid *vtk_grid_read(const char *path) {
    auto *grid = new vtk_grid;
    grid->reader->SetFileName(path);
    grid->reader->Update();
    return grid;
}

void vtk_grid_destroy(void *grid) {
    delete static_cast<vtk_grid *>(grid);
}

int vtk_grid_cell_count(vtk_grid *grid) {
    return static_cast<int>(grid->reader->GetOutput()->GetNumberOfCells());
}

double vtk_grid_size(vtk_grid *grid) {
    double size = 0;
    vtkNew<vtkIdList> ids;
    vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    for (int c = 0; c < vtk_grid_cell_count(grid); c++) {
        vtkCell *cell = grid->reader->GetOutput()->GetCell(c);
        const int corners = cell->GetCellDimension() + 1;
        cell->Triangulate(0, ids, points);
        for (int first = 0; first < ids->GetNumberOfIds(); first += corners) {
            // A triangle's area is the volume of a tetrahedron of height 3 upon it.
            double x[4][3] = {{0}, {0}, {0}, {0, 0, 3}};
            for (int k = 0; k < corners; k++)
                points->GetPoint(first + k, x[k]);
            size += vtkTetra::ComputeVolume(x[0], x[1], x[2], x[3]);
        }
    }
    return size;
}

bool vtk_grid_probe(vtk_grid *grid, const char *name, const double x[3], double *values) {
    vtkUnstructuredGrid *data = grid->reader->GetOutput();
    vtkDataArray *field = data->GetPointData()->GetArray(name);
    vtkDataArray *labels = data->GetCellData()->GetArray(name);
    for (int c = 0; c < vtk_grid_cell_count(grid); c++) {
        vtkCell *cell = data->GetCell(c);
        double nearest[3];
        double xi[3];
        double weights[8];
        double distance = 0;
        int part = 0;
        if (cell->EvaluatePosition(x, nearest, part, xi, distance, weights) != 1)
            continue;
        std::fill_n(values, std::max(3, field ? field->GetNumberOfComponents() : 0),
                    labels ? labels->GetTuple1(c) : 0);
        for (int k = 0; field && k < cell->GetNumberOfPoints(); k++)
            for (int a = 0; a < field->GetNumberOfComponents(); a++)
                values[a] += weights[k] * field->GetComponent(cell->GetPointId(k), a);
        return field || labels;
    }
    return false;
}
