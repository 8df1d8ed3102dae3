// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/picture.h>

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

#include <map>

// This comes last, since it defines macros such as Success and None.
#ifdef VSA_PCL_X11
#include <X11/Xlib.h>
#endif

namespace vsa_pcl::compare {
namespace {

// These sizes are in pixels.
constexpr int saved_width = 800;
constexpr int shown_width = 600; ///< Three panels fit on a typical screen
constexpr int min_panel_height = 300;
constexpr int max_panel_height = 900;
constexpr int caption_height = 80;
constexpr int font_size = 20;

constexpr double gutter = 0.015; ///< As a fraction of a panel's width

/// The height and scale with which a view fills a panel.
struct Layout {
  Layout(const View& view, int panel_width)
  {
    constexpr double filled = 0.94;
    const Eigen::Vector3d sizes = view.bounds.sizes().cwiseMax(1e-30);
    const double fitting = std::clamp<double>(
        panel_width * sizes.y() / sizes.x(), min_panel_height, max_panel_height);
    scale = filled * std::min(panel_width / sizes.x(), fitting / sizes.y());
    height = static_cast<int>(fitting);
  }

  int height;   ///< Without the caption
  double scale; ///< In pixels per unit of the cloud
};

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
addCloud(vtkRenderer& renderer,
         const Points& points,
         const Colours& colours,
         double spacing)
{
  const vtkNew<vtkPolyData> data = toPolyData(points);
  data->SetVerts(toCells({allIndices(points.size())}));
  data->GetPointData()->SetScalars(toArray(colours));
  vtkProperty& look = addActor(renderer, data);
  look.LightingOff();
  // About wide enough for the points to cover their surface.
  look.SetPointSize(std::clamp<float>(std::ceil(1.8 * spacing), 2, 7));
}

void
addMesh(vtkRenderer& renderer, const io::Mesh& mesh)
{
  const io::Mesh convex = io::cutConcavePolygons(mesh);
  const vtkNew<vtkPolyData> faces = toPolyData(mesh.vertices);
  faces->SetPolys(toCells(convex.polygons));
  faces->GetCellData()->SetScalars(toArray(convex.colours));
  addActor(renderer, faces).LightingOff();

  // Draw the regions' outlines, without the bridge edges that lead to their holes.
  std::map<std::array<Index, 3>, int> uses;
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
    for (std::size_t k = 0; k < mesh.polygons[p].size() && mesh.labels[p] != 0; ++k) {
      const Indices& polygon = mesh.polygons[p];
      const auto [a, b] = std::minmax(polygon[k], polygon[(k + 1) % polygon.size()]);
      ++uses[{a, b, mesh.labels[p]}];
    }
  std::vector<Indices> lines;
  for (const auto& [edge, count] : uses)
    if (count == 1)
      lines.push_back({edge[0], edge[1]});
  const vtkNew<vtkPolyData> edges = toPolyData(mesh.vertices);
  edges->SetLines(toCells(lines));
  addActor(renderer, edges).SetColor(0, 0, 0);
  vtkMapper::SetResolveCoincidentTopologyToPolygonOffset();
  vtkMapper::SetResolveCoincidentTopologyPolygonOffsetParameters(1, 1);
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
  font.SetJustificationToCentered();
  font.SetLineSpacing(1.3);
  renderer.AddViewProp(text);
}

void
aim(vtkCamera& camera, const View& view, const Layout& layout)
{
  const Eigen::Vector3d focus = view.axes.transpose() * view.bounds.center();
  const Eigen::Vector3d eye =
      focus + 8 * (view.bounds.diagonal().norm() + 1) * view.axes.row(2).transpose();
  camera.ParallelProjectionOn();
  camera.SetParallelScale(layout.height / layout.scale / 2);
  camera.SetFocalPoint(focus.data());
  camera.SetPosition(eye.data());
  camera.SetViewUp(view.axes.row(1).eval().data());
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
                      bytes.GetNumberOfValues());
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
  // Without a display, VTK would abort. The connection stays open, since a server such
  // as Xvfb restarts when its last client leaves, and meanwhile refuses the
  // next window.
  static const Display* const display = XOpenDisplay(nullptr);
  if (display == nullptr)
    throw std::runtime_error("there is no display to draw on. Run this on a desktop or "
                             "through ssh -X; or, for a "
                             "-screenshot, put xvfb-run -a before the command (Debian: "
                             "xvfb xauth libgl1-mesa-dri)");
#endif
}

void
draw(const Panels& panels, io::OutputFile* png)
{
  const std::size_t count = panels.captions.size();
  vtkNew<vtkRenderWindow> window;
  const int panel_width = png != nullptr ? saved_width : shown_width;
  const Layout layout(panels.view, panel_width);
  window->SetSize(static_cast<int>(count) * panel_width,
                  layout.height + caption_height);
  const double foot = 1.0 * caption_height / (layout.height + caption_height);
  vtkNew<vtkCamera> camera; // Shared, so that the panels move together
  aim(*camera, panels.view, layout);
  for (std::size_t p = 0; p < count; ++p) {
    vtkNew<vtkRenderer> renderer;
    vtkNew<vtkRenderer> backdrop; // Fills the gutter and holds the caption
    backdrop->SetViewport(1.0 * p / count, 0, (p + 1.0) / count, 1);
    backdrop->SetBackground(1, 1, 1);
    backdrop->InteractiveOff();
    window->AddRenderer(backdrop);
    renderer->SetViewport((p + gutter) / count, foot, (p + 1 - gutter) / count, 1);
    renderer->SetBackground(1, 1, 1);
    renderer->SetActiveCamera(camera);
    if (p < panels.colours.size()) {
      addCloud(
          *renderer, panels.points, panels.colours[p], layout.scale * panels.spacing);
      renderer->ResetCameraClippingRange();
    }
    else
      addMesh(*renderer, panels.mesh);
    addCaption(*backdrop, panels.captions[p]);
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
  view->GetRenderWindow()->SetSize(2 * shown_width, shown_width);
  deliver(*view->GetRenderWindow(), "Region sizes", png);
}

} // namespace vsa_pcl::compare
