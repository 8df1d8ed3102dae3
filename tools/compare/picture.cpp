// SPDX-License-Identifier: BSD-3-Clause
#include <tools/compare/picture.h>
#include <vsa_pcl/base/quantile.h>

#include <Eigen/Geometry>
#include <vtkActor.h>
#include <vtkAxis.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkChartLegend.h>
#include <vtkChartXY.h>
#include <vtkContextScene.h>
#include <vtkContextView.h>
#include <vtkDoubleArray.h>
#include <vtkInteractorStyleTrackballCamera.h>
#include <vtkPNGWriter.h>
#include <vtkPlot.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderWindow.h>
#include <vtkRenderWindowInteractor.h>
#include <vtkRenderer.h>
#include <vtkTable.h>
#include <vtkTextActor.h>
#include <vtkTextProperty.h>
#include <vtkUnsignedCharArray.h>
#include <vtkWindowToImageFilter.h>

// Last, since it defines macros such as Success and None.
#ifdef VSA_PCL_X11
#include <X11/Xlib.h>
#endif

namespace vsa_pcl::compare {
namespace {

constexpr int panel_width = 600;
constexpr int panel_height = 640;
constexpr int font_size = 18;
constexpr double caption_share = 0.12; ///< Of a panel's height

vtkNew<vtkUnsignedCharArray>
toArray(const Colours& colours)
{
  vtkNew<vtkUnsignedCharArray> array;
  array->SetNumberOfComponents(3);
  for (const std::uint32_t colour : colours)
    array->InsertNextTuple3(colour >> 16U, colour >> 8U & 0xFFU, colour & 0xFFU);
  return array;
}

template <typename Vector, typename Allocator>
vtkNew<vtkPolyData>
toPolyData(const std::vector<Vector, Allocator>& positions)
{
  vtkNew<vtkPoints> points;
  for (const Vector& position : positions)
    points->InsertNextPoint(position.data());
  vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  return data;
}

vtkNew<vtkCellArray>
toCells(const std::vector<Indices>& lists)
{
  vtkNew<vtkCellArray> cells;
  for (const Indices& list : lists) {
    cells->InsertNextCell(static_cast<int>(list.size()));
    for (const Index point : list)
      cells->InsertCellPoint(point);
  }
  return cells;
}

vtkProperty&
addActor(vtkRenderer& renderer, vtkPolyData* data)
{
  vtkNew<vtkPolyDataMapper> mapper;
  mapper->SetInputData(data);
  vtkNew<vtkActor> actor;
  actor->SetMapper(mapper);
  renderer.AddActor(actor);
  return *actor->GetProperty();
}

void
addCloud(vtkRenderer& renderer, const Points& points, const Colours& colours)
{
  const vtkNew<vtkPolyData> data = toPolyData(points);
  data->SetVerts(toCells({allIndices(points.size())}));
  data->GetPointData()->SetScalars(toArray(colours));
  vtkProperty& look = addActor(renderer, data);
  look.LightingOff();
  // About wide enough for the points to cover their surface.
  look.SetPointSize(std::clamp<float>(
      std::round(1.5 * panel_width / std::sqrt(points.size())), 2, 6));
}

void
addMesh(vtkRenderer& renderer, const io::Mesh& mesh)
{
  const io::Mesh convex = io::cutConcavePolygons(mesh);
  const vtkNew<vtkPolyData> faces = toPolyData(mesh.vertices);
  faces->SetPolys(toCells(convex.polygons));
  faces->GetCellData()->SetScalars(toArray(convex.colours));
  vtkProperty& look = addActor(renderer, faces);
  look.SetAmbient(0.5);
  look.SetDiffuse(0.6);

  std::vector<Indices> rings = mesh.polygons;
  for (Indices& ring : rings)
    ring.push_back(ring.front());
  const vtkNew<vtkPolyData> edges = toPolyData(mesh.vertices);
  edges->SetLines(toCells(rings));
  addActor(renderer, edges).SetColor(0, 0, 0);
  vtkMapper::SetResolveCoincidentTopologyToPolygonOffset();
}

void
addCaption(vtkRenderer& renderer, const std::string& caption)
{
  vtkNew<vtkTextActor> text;
  text->SetInput(caption.c_str());
  text->GetPositionCoordinate()->SetCoordinateSystemToNormalizedViewport();
  text->SetPosition(0.5, 0.02);
  vtkTextProperty& font = *text->GetTextProperty();
  font.SetFontSize(font_size);
  font.SetColor(0, 0, 0);
  font.SetBackgroundColor(1, 1, 1);
  font.SetBackgroundOpacity(1);
  font.SetJustificationToCentered();
  font.SetLineSpacing(1.3);
  renderer.AddActor2D(text);
}

/// Frames all but the furthest few points, above the caption.
void
aim(vtkCamera& camera, const Panels& panels)
{
  constexpr double strays = 0.002;
  Eigen::Matrix3d axes;
  axes.row(2) = panels.toward_eye;
  axes.row(0) = panels.up.cross(panels.toward_eye).normalized();
  axes.row(1) = axes.row(2).cross(axes.row(0));
  Eigen::AlignedBox3d box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto along = [&](const Eigen::Vector3f& p) {
      return axes.row(axis).dot(p.cast<double>());
    };
    box.min()[axis] = quantile(panels.points, strays, along);
    box.max()[axis] = quantile(panels.points, 1 - strays, along);
  }
  const double height = 1.1 * std::max(box.sizes().x() * panel_height / panel_width,
                                       box.sizes().y() / (1 - caption_share));
  const Eigen::Vector3d focus =
      axes.transpose() *
      (box.center() - height * caption_share / 2 * Eigen::Vector3d::UnitY());
  camera.ParallelProjectionOn();
  camera.SetParallelScale(height / 2);
  camera.SetFocalPoint(focus.data());
  camera.SetPosition(
      (focus + 2 * (box.diagonal().norm() + 1) * panels.toward_eye).eval().data());
  camera.SetViewUp(axes.row(1).eval().data());
}

void
writePng(vtkRenderWindow& window, io::OutputFile& file)
{
  vtkNew<vtkWindowToImageFilter> image;
  image->SetInput(&window);
  image->ReadFrontBufferOff();
  vtkNew<vtkPNGWriter> writer;
  writer->SetInputConnection(image->GetOutputPort());
  writer->WriteToMemoryOn();
  writer->Write();
  vtkUnsignedCharArray& bytes = *writer->GetResult();
  file.stream().write(static_cast<const char*>(bytes.GetVoidPointer(0)),
                      bytes.GetSize());
  file.close();
}

void
deliver(vtkRenderWindow& window, const std::string& title, io::OutputFile* png)
{
  window.SetWindowName(title.c_str());
  window.SetMultiSamples(0);
  window.SetShowWindow(png == nullptr);
  window.Render();
  if (png != nullptr)
    writePng(window, *png);
  else
    window.GetInteractor()->Start();
}

} // namespace

void
requireDisplay()
{
#ifdef VSA_PCL_X11
  // VTK would abort.
  Display* display = XOpenDisplay(nullptr);
  if (display == nullptr)
    throw std::runtime_error("there is no display to draw on. Run this on a desktop or "
                             "through ssh -X; or, for a "
                             "-screenshot, put xvfb-run -a before the command (Debian: "
                             "xvfb xauth libgl1-mesa-dri)");
  XCloseDisplay(display);
#endif
}

void
draw(const Panels& panels, io::OutputFile* png)
{
  const std::size_t count = panels.captions.size();
  vtkNew<vtkRenderWindow> window;
  window->SetSize(static_cast<int>(count) * panel_width, panel_height);
  vtkNew<vtkCamera> camera; // One for all, so that they move together
  aim(*camera, panels);
  for (std::size_t p = 0; p < count; ++p) {
    vtkNew<vtkRenderer> renderer;
    renderer->SetViewport(1.0 * p / count, 0, (p + 1.0) / count, 1);
    renderer->SetBackground(1, 1, 1);
    renderer->SetActiveCamera(camera);
    if (p < panels.colours.size()) {
      addCloud(*renderer, panels.points, panels.colours[p]);
      renderer->ResetCameraClippingRange();
    }
    else
      addMesh(*renderer, panels.mesh);
    addCaption(*renderer, panels.captions[p]);
    window->AddRenderer(renderer);
  }
  vtkNew<vtkRenderWindowInteractor> interactor;
  interactor->SetInteractorStyle(vtkNew<vtkInteractorStyleTrackballCamera>());
  if (png == nullptr)
    interactor->SetRenderWindow(window);
  deliver(*window, panels.title, png);
}

void
draw(const Histogram& histogram, io::OutputFile* png)
{
  constexpr unsigned char colours[][3] = {
      {213, 94, 0}, {230, 159, 0}, {0, 158, 115}, {0, 114, 178}};
  vtkNew<vtkChartXY> chart;
  for (std::size_t e = 0; e < histogram.size(); ++e) {
    vtkNew<vtkDoubleArray> sizes;
    vtkNew<vtkDoubleArray> counts;
    sizes->SetName("size");
    counts->SetName(experiment_names[e]);
    for (Index size = 1; size < histogram[e].size(); ++size)
      if (histogram[e][size] > 0) {
        sizes->InsertNextValue(size);
        counts->InsertNextValue(histogram[e][size]);
      }
    vtkNew<vtkTable> table;
    table->AddColumn(sizes);
    table->AddColumn(counts);
    vtkPlot& plot = *chart->AddPlot(vtkChart::POINTS);
    plot.SetInputData(table, 0, 1);
    plot.SetColor(colours[e][0], colours[e][1], colours[e][2], UINT8_MAX);
  }
  for (const auto& [side, title] : {std::pair(vtkAxis::BOTTOM, "Points in a region"),
                                    std::pair(vtkAxis::LEFT, "Regions")}) {
    chart->GetAxis(side)->SetTitle(title);
    chart->GetAxis(side)->GetTitleProperties()->SetFontSize(font_size);
  }
  chart->GetAxis(vtkAxis::LEFT)->LogScaleOn();
  chart->SetShowLegend(true);
  chart->GetLegend()->SetLabelSize(font_size);
  vtkNew<vtkContextView> view;
  view->GetScene()->AddItem(chart);
  view->GetRenderWindow()->SetSize(2 * panel_width, panel_height);
  deliver(*view->GetRenderWindow(), "Region sizes", png);
}

} // namespace vsa_pcl::compare
