// The expected values are worked by hand from the rules in JMT's source.

#include <fmt/format.h>

#include <map>

#include "model/formats/model_file.hpp"
#include "tests/support/catch.hpp"

using namespace mcqn;
using Catch::Contains;

namespace {

using Numbers = std::vector<double>;

jmt::Import with_what_if(const std::string& classes, const std::map<std::string, std::string>& fields) {
  std::string xml = jmt::to_jsimg(parse_model("stations: {s: {discipline: ps}, t: {}}\nclasses: " + classes));
  std::string parametric = R"(<parametric enabled="true">)";
  for (const auto& [name, value] : fields)
    parametric += fmt::format(R"(<field name="{}" value="{}"/>)", name, value);
  xml.insert(xml.find("</jmodel>"), parametric + "</parametric>");
  return jmt::import_file(xml, "m.jsimg");
}

std::string closed_pair(int a, int b) {
  return fmt::format("{{a: {{population: {}, demands: {{s: 1}}}}, b: {{population: {}, demands: {{s: 2}}}}}}",
                     a, b);
}

Numbers populations(const jmt::Import& import, std::size_t c) {
  Numbers values;
  for (const jmt::Case& step : import.steps) values.push_back(step.model.classes().at(c).population);
  return values;
}

/// One user, who spends 10 times 0.1 s at the cpu and 4 times 0.5 s at the disk, with the results for that.
jmt::Import jmva(const std::string& reference, const std::string& what_if = "", int servers = 1) {
  const auto station = [](const char* name, int count, double time, double visits) {
    return fmt::format(
        R"(<listation name="{}" servers="{}"><servicetimes><servicetime customerclass="c">{}</servicetime>
      </servicetimes><visits><visit customerclass="c">{}</visit></visits></listation>)",
        name, count, time, visits);
  };
  const auto results = [](const char* name, double throughput, double residence) {
    return fmt::format(R"(<stationresults station="{}"><classresults customerclass="c">
      <measure measureType="Throughput" meanValue="{}"/><measure measureType="Residence time" meanValue="{}"/>
      </classresults></stationresults>)",
                       name, throughput, residence);
  };
  return jmt::import_file(
      fmt::format(R"(<model><parameters><classes><closedclass name="c" population="1"/></classes>
        <stations>{}{}{}</stations><ReferenceStation><Class name="c" refStation="{}"/></ReferenceStation></parameters>
        {}<solutions><algorithm name="MVA">{}{}</algorithm></solutions></model>)",
                  station("cpu", servers, 0.1, 10), station("disk", 1, 0.5, 4), station("tape", 1, 1, 0),
                  reference, what_if, results("cpu", 10.0 / 3, 1), results("disk", 4.0 / 3, 2)),
      "m.jmva");
}

}  // namespace

TEST_CASE("a JSIM what-if over one closed class ends at a total over all") {
  const auto up_to = [](const char* total, const char* steps) {
    return populations(with_what_if(closed_pair(2, 10), {{"Type", "Number of customers"},
                                                         {"Is single class", "true"},
                                                         {"Class", "a"},
                                                         {"To", total},
                                                         {"Steps", steps}}),
                       0);
  };
  CHECK(up_to("16.0", "5") == Numbers{2, 3, 4, 5, 6});
  CHECK(up_to("19.0", "5") == Numbers{2, 3, 5, 7, 9});  // rounded down
}

TEST_CASE("a JSIM what-if over all closed classes keeps their shares") {
  const jmt::Import import = with_what_if(
      closed_pair(2, 6),
      {{"Type", "Number of customers"}, {"Is single class", "false"}, {"To", "17.0"}, {"Steps", "3"}});
  CHECK(populations(import, 0) == Numbers{2, 3, 4});
  CHECK(populations(import, 1) == Numbers{6, 9, 12});
  CHECK(import.steps.back().value == 16);
}

TEST_CASE("a JSIM population mix may empty a class") {
  const jmt::Import import = with_what_if(
      closed_pair(2, 6),
      {{"Type", "Population mix"}, {"Class", "b"}, {"From", "0.0"}, {"To", "1.0"}, {"Steps", "4"}});
  CHECK(populations(import, 1) == Numbers{0, 3, 5, 8});
  CHECK(populations(import, 0) == Numbers{8, 5, 3, 0});
}

TEST_CASE("a JSIM what-if over all classes' rates or times is in percent") {
  const std::string classes = R"({a: {arrival_rate: 0.1, demands: {s: 1, t: 1}},
    b: {interarrival: {dist: erlang, mean: 5, k: 2}, demands: {s: {dist: uniform, low: 1, high: 3}}}})";
  const jmt::Import rates = with_what_if(
      classes, {{"Type", "Arrival rates"}, {"Is single class", "false"}, {"To", "150.0"}, {"Steps", "3"}});
  REQUIRE(rates.steps.size() == 3);
  CHECK(rates.steps[1].value == 125);
  CHECK(rates.steps[1].model.classes()[0].arrival_rate() == Approx(0.125));
  CHECK(rates.steps[1].model.classes()[1].arrival_rate() == Approx(0.25));
  const jmt::Import times = with_what_if(classes, {{"Type", "Service times"},
                                                   {"Is single class", "false"},
                                                   {"Station", "s"},
                                                   {"To", "50.0"},
                                                   {"Steps", "2"}});
  const Model& last = times.steps.at(1).model;
  CHECK(last.demands(0)[0].demand == Approx(0.5));
  CHECK(last.demands(0)[1].demand == Approx(1));
  CHECK(std::get<Uniform>(last.classes()[1].nodes[0].service).high == Approx(1.5));
}

TEST_CASE("a time that a JSIM what-if varies keeps its coefficient of variation") {
  const std::string time = GENERATE("2", "{dist: deterministic, mean: 2}", "{dist: gamma, mean: 2, scv: 0.3}",
                                    "{dist: lognormal, mean: 2, scv: 3}", "{dist: pareto, shape: 3, mean: 2}",
                                    "{dist: hyperexponential, means: [1, 9], probabilities: [0.5, 0.5]}",
                                    "{dist: coxian, mean: 2, scv: 0.7}", "{dist: coxian, mean: 2, scv: 4}",
                                    "{dist: weibull, shape: 1, mean: 2}");
  const jmt::Import import =
      with_what_if("{a: {population: 1, demands: {s: " + time + "}}}", {{"Type", "Service times"},
                                                                        {"Is single class", "true"},
                                                                        {"Class", "a"},
                                                                        {"Station", "s"},
                                                                        {"To", "7"},
                                                                        {"Steps", "2"}});
  // The first node is the reference station that the writer adds.
  const Distribution& last = import.steps.at(1).model.classes()[0].nodes[1].service;
  CHECK(mean(last) == Approx(7));
  CHECK(scv(last) == Approx(scv(import.base.model.classes()[0].nodes[1].service)));
}

TEST_CASE("a JSIM what-if that cannot be followed leaves the model, and says why") {
  const jmt::Import import = with_what_if(
      closed_pair(2, 6),
      {{"Type", "Number of customers"}, {"Is single class", "false"}, {"To", "5"}, {"Steps", "3"}});
  CHECK(import.steps.empty());
  CHECK_THAT(import.notes.at(0), Contains("left out") && Contains("below the model's 8 customers"));
}

TEST_CASE("a JMVA job is one visit to the reference station") {
  const auto [reference, visits] =
      GENERATE(table<std::string, double>({{"cpu", 10}, {"disk", 4}, {"tape", 1}}));
  const jmt::Import import = jmva(reference);
  CHECK(import.base.model.demands(0)[0].visits == Approx(10 / visits));
  CHECK(import.base.model.demands(0)[1].visits == Approx(4 / visits));
  CHECK(import.base.stored->classes[0].throughput->value == Approx(visits / 3));
  CHECK(import.base.stored->classes[0].response_time->value == Approx(3 / visits));
  CHECK(import.notes.empty() == (reference != "tape"));
}

TEST_CASE("JMVA's results with several servers are not exact") {
  CHECK(jmva("cpu").base.stored->kind == ResultKind::exact);
  CHECK(jmva("cpu", "", 2).base.stored->kind == ResultKind::approximate);
}

TEST_CASE("a JMVA what-if on a demand changes the time of a visit, and adds none") {
  const auto on = [](const char* station) {
    return jmva("cpu",
                fmt::format(R"(<whatIf type="Service Demands" className="c" stationName="{}" values="2;8"/>)",
                            station));
  };
  CHECK(mean(on("disk").steps.at(1).model.classes()[0].nodes[1].service) == 2);
  const jmt::Import unvisited = on("tape");
  CHECK(to_yaml(unvisited.steps.at(1).model) == to_yaml(unvisited.base.model));
  CHECK_THAT(unvisited.notes.at(0), Contains("never visits"));
}

TEST_CASE("a file for JMT has a timestamp, no negative priority and no delay with a capacity") {
  const std::string xml = jmt::to_jsimg(parse_model(R"(
stations: {line: {discipline: delay, capacity: 3}, s: {discipline: priority}}
classes:
  a: {arrival_rate: 0.1, priority: -2, demands: {line: 1, s: 1}}
  b: {arrival_rate: 0.1, priority: 1, demands: {s: 1}})"));
  CHECK_THAT(xml, Contains(" timestamp=\""));
  const Model model = parse_model(xml);
  CHECK(model.classes()[0].priority == 0);
  CHECK(model.classes()[1].priority == 3);
  CHECK(model.stations()[0].discipline == Discipline::fcfs);
  CHECK(model.stations()[0].servers == 3);
  CHECK(model.stations()[0].capacity == 3);
}
