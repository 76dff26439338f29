
#include "mcqn/read.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace mcqn;
using Catch::Contains;

namespace {

struct Reading {
  std::vector<double> seconds;
  std::string warnings;
};

Reading reading_of(const std::string& bytes, const std::string& keys = "") {
  const test::Scratch scratch;
  scratch.write("times.csv", bytes);
  Reading reading;
  const Model model = read_model(
      scratch.write("m.yaml",
                    "stations: {s: {}}\nclasses: {c: {population: 1, demands: {s: {dist: empirical, file: "
                    "times.csv, " +
                        keys + "}}}}"),
      {.warn = [&](const std::string& warning) { reading.warnings += warning + "\n"; }});
  reading.seconds = *std::get<Empirical>(model.classes()[0].nodes[0].service).values;
  return reading;
}

/// Of a file that must be read without a warning.
std::vector<double> seconds(const std::string& bytes, const std::string& keys = "") {
  const Reading reading = reading_of(bytes, keys);
  CHECK(reading.warnings.empty());
  return reading.seconds;
}

using Times = std::vector<double>;

}  // namespace

TEST_CASE("a column of measurements is read as spreadsheets save it") {
  const std::vector<double> times = {0.5, 1.25};
  CHECK(seconds("0.5\n1.25") == times);
  CHECK(seconds("\ufeff0.5\n\u00a01.25") == times);
  CHECK(seconds("# from the proxy\nlatency\r\n\r\n0.5\r\n1.25\r\n") == times);
  CHECK(seconds("latency\n0,5\n1,25\n") == times);
  CHECK(seconds("0,5\n1,25\n", "decimal: comma") == times);
  CHECK(seconds("id;Latency\n1;0,5\n2;1,25\n;\n", "column: latency") == times);
  CHECK(seconds("sep=|\nid|t\n1|0.5\n2|1.25\n", "column: 2") == times);
  CHECK(seconds("\"url, full\",t\n\"a,\"\"b\"\"\nc\",500\nx,1250\n", "column: t, unit: ms") == times);
  CHECK(seconds("t\tu\n500 ms\tx\n1.25s\ty\n", "column: 1") == times);
}

TEST_CASE("doubtful measurements are refused with their line") {
  CHECK_THROWS_WITH(seconds("0,5\n1,25\n"), Contains("decimal: comma"));
  CHECK_THROWS_WITH(seconds("t\n1,250\n"), Contains("decimals or thousands"));
  CHECK_THROWS_WITH(seconds("t\n1.5\n2,5\n"), Contains("times.csv:3:"));
  CHECK_THROWS_WITH(seconds("a,b\n1,0,5\n", "column: b"), Contains("semicolons"));
  CHECK_THROWS_WITH(seconds("1\n4\n2\n2\n9\n"), Contains("total"));
  for (const std::string heading : {"latency_ms", "Time (ms)", "wait [ms]", "ms"}) {
    CHECK_THROWS_WITH(seconds(heading + "\n500\n"), Contains("times.csv:2:") && Contains("'unit: ms'"));
    CHECK(seconds(heading + "\n500\n", "unit: ms") == std::vector{0.5});
    CHECK(seconds(heading + "\n500 ms\n") == std::vector{0.5});
  }
  for (const std::string heading : {"Time (s)", "items", "d"})
    CHECK(seconds(heading + "\n2\n") == std::vector{2.0});
  CHECK_THROWS_WITH(seconds("t\n-1\n"), Contains("negative"));
  CHECK_THROWS_WITH(seconds("t\n"), Contains("no measurements"));
}

TEST_CASE("a unit anywhere in a heading is asked for") {
  const auto [heading, unit] =
      GENERATE(table<std::string, std::string>({{"latencyMs", "ms"},
                                                {"duration_millis", "millis"},
                                                {"elapsedNanos", "nanos"},
                                                {"LATENCYMS", "ms"},
                                                {"timeinms", "ms"},
                                                {"ms_per_request", "ms"},
                                                {"latency.us", "us"},
                                                {"latency_us_p99", "us"},
                                                {"Latency (µs) at the proxy", "µs"},
                                                {"durationMilliSeconds", "milliseconds"},
                                                {"wait (h)", "h"},
                                                {"Dauer in Millisekunden", "ms"},
                                                {"Время, мс", "ms"},
                                                {"耗时（毫秒）", "ms"},
                                                {"durée (microsecondes)", "µs"},
                                                {"# latency in ms", "ms"},
                                                {"latency\n[ms]", "ms"},
                                                {"Times in ms\n\nlatency", "ms"}}));
  CHECK_THROWS_WITH(reading_of(heading + "\n10\n20\n"),
                    Contains("'unit: " + unit + "'") && Contains("'unit: s'"));
  CHECK(reading_of(heading + "\n10\n20\n", "unit: ms").seconds == Times{0.01, 0.02});
}

TEST_CASE("a heading that only looks like a unit leaves seconds") {
  const std::string heading =
      GENERATE("params", "status", "min_latency", "us_east", "timeDNS", "serverH", "latencySeconds",
               "95th percentile", "response time", "day_shift_time");
  CHECK(seconds(heading + "\n10\n20\n") == Times{10, 20});
}

TEST_CASE("a unit applies to fractions, and a column of units is not overlooked") {
  CHECK(seconds("1/2\n", "unit: min") == Times{30});
  CHECK_THROWS_WITH(seconds("value,unit\n10,ms\n", "column: value"), Contains("'unit: ms'"));
}

TEST_CASE("thousands are read where the file or a key shows them") {
  const auto [text, keys] = GENERATE(
      table<std::string, std::string>({{"id,t\n1,\"1,200.5\"\n2,799.5\n", "column: t"},
                                       {"id;t\n1;1.200,5\n2;799,5\n", "column: t"},
                                       {"id;t\n1;1 200,5\n2;799,5\n", "column: t"},
                                       {"id;t\n1;1\u202f200,5\n2;799,5\n", "column: t"},
                                       {"t\n1'200.5\n799.5\n", ""},
                                       {"t\n1,200.5\n799.5\n", ""},
                                       {"id,t\n1,\"1.200,5\"\n2,\"799,5\"\n", "column: t, decimal: comma"}}));
  INFO(text);
  CHECK(seconds(text, keys) == Times{1200.5, 799.5});
  CHECK(seconds("t\n1,200\n0.5\n2,000,000\n") == Times{1200, 0.5, 2e6});
  CHECK(seconds("t\n1.200\n0,5\n") == Times{1200, 0.5});
}

TEST_CASE("a mark that may group thousands is asked about") {
  const std::string text = GENERATE("id;t\n1;800\n2;1.200\n3;1.000\n", "id\tt\n1\t800\n2\t1.200\n3\t1.000\n");
  CHECK_THROWS_WITH(seconds(text, "column: t"),
                    Contains("times.csv:3:") && Contains("'decimal: point'") && Contains("'decimal: comma'"));
  CHECK(seconds(text, "column: t, decimal: comma") == Times{800, 1200, 1000});
  CHECK(seconds(text, "column: t, decimal: point") == Times{800, 1.2, 1});
  CHECK_THROWS_WITH(seconds("t\n1,250 ms\n"), Contains("decimals or thousands"));
  CHECK_THROWS_WITH(seconds("load\tt\n0,5\t1.250\n", "column: t"), Contains("decimals or thousands"));
  CHECK(seconds("id;t\n1;1.200\n2;0.750\n", "column: t") == Times{1.2, 0.75});
  CHECK(seconds("1.200\n2.500\n") == Times{1.2, 2.5});
}

TEST_CASE("a heading that is a number is no measurement") {
  CHECK(seconds(",0\n0,10\n1,20\n", "column: 2") == Times{10, 20});
  CHECK(seconds(",0\n0,10\n1,20\n", "column: 0") == Times{10, 20});
  CHECK(seconds("\t0\t1\na\t5\t10\nb\t5\t20\n", "column: 3") == Times{10, 20});
  CHECK(seconds("when,0\n2024-03-01,10\n2024-03-02,20\n", "column: 2") == Times{10, 20});
  CHECK(seconds("id,2024\n1,10\n2,20\n", "column: 2024") == Times{10, 20});
  CHECK_THROWS_WITH(seconds("id,2024\n1,10\n2,20\n", "column: 2"), Contains("'header: true'"));
  CHECK(seconds("id,2024\n1,10\n2,20\n", "column: 2, header: true") == Times{10, 20});
  CHECK(seconds("warmup,5\n1,10\n", "column: 2, header: false") == Times{5, 10});
  CHECK(reading_of("0\n10\n").seconds == Times{0, 10});
  CHECK_THAT(reading_of("0\n10\n").warnings, Contains("'header: true'"));
  CHECK(seconds("0\n10\n", "header: true") == Times{10});
}

TEST_CASE("what is no measurement is left out, with a warning") {
  const auto [text, keys, warning] = GENERATE(table<std::string, std::string, std::string>(
      {{"id,t\n1,10\n2,20\n3,30\nMax,30\np99,30\nCount,3\n", "column: t", "3 summary rows (Max, p99, Count)"},
       {"id,t\nMean,20\n1,10\n2,20\nSubtotal,30\n3,30\n", "column: t", "2 summary rows"},
       {"url,t\n/a,10\n/b,20\n/c,30\nstd,10\nMax (s):,30\n", "column: t", "2 summary rows"},
       {"url,t\n/a,10\n/b,20\nTotal,30\n/c,30\n", "column: t", "1 summary row"},
       {"id,t\n1,10\n2,20\n3,30\nYhteensä,60\n", "column: t", "1 summary row"},
       {"id,t\n1,10\n2,20\n3,30\n,60\n", "column: t", "1 summary row"},
       {"t,note\n10,\n20,\n30,\n20,average\n", "column: t", "1 summary row"},
       {"t\n10\n20\n30\nTotal: 60\n", "", "1 summary row"},
       {"10\n20\n30\n60\n", "summary: true", "a total"},
       {"id,t\n1,10\n2,\n3,NaN\n4,20\n5,30\n", "column: t", "times.csv:3: left out 2 missing values"},
       {"1,\n2,10\n3\n4,20\n5,30\n", "column: 2", "2 missing values"},
       {"NaN\n10\nn/a\n#N/A\n\"\"\n20\nnull\n30\n", "", "5 missing values"},
       {"Load test, March\n\nid,t\n1,10\n2,20\n3,30\n", "column: t", "'Load test, March'"},
       {"Load test, March\n\nid,t\n1,10\n2,20\n3,30\n", "column: 2", "'Load test, March'"},
       {"2024 load test\nThreads;50\nid,t\n1,10\n2,20\n3,30\n", "column: t", "above the table on line 3"},
       {"Load test,,\n,,\nid,t,x\n1,10,\n2,20,\n3,30,\n", "column: 2", "Load test"},
       {"Load test, March\n\n10,0;a\n20,0;b\n30,0;c\n", "column: 1", "Load test"},
       {"Results of run 7\na\tb\tc\t10\na\tb\tc\t20\na\tb\tc\t30\n", "column: 4", "run 7"},
       {"Load test\n1,10\n2,20\n3,30\n", "column: 2", "Load test"},
       {"Load test, March\nt\n10\n20\n30\n", "", "Load test"},
       {"id,t\n1,10\nid,t\n2,20\n3,30\n", "column: t", "1 repeated header"},
       {" id | t\n----+---\n  1 | 10\n  2 | 20\n  3 | 30\n(3 rows)\n", "column: t", "1 closing line"}}));
  INFO(text);
  const Reading reading = reading_of(text, keys);
  CHECK(reading.seconds == Times{10, 20, 30});
  CHECK_THAT(reading.warnings, Contains(warning));
}

TEST_CASE("a name that could label a summary does not cost a measurement") {
  CHECK(seconds("op,t\nget,10\ncount,2\nmax,30\nput,20\n", "column: t") == Times{10, 2, 30, 20});
  CHECK(reading_of("k,t\na,1\nb,2\nTotal,3\nc,4\nd,5\nTotal,9\n", "column: t").seconds == Times{1, 2, 4, 5});
  CHECK(seconds("host,t\np10,1\np11,2\np12,3\n", "column: t") == Times{1, 2, 3});
  CHECK(seconds("load,t\n3%,1\n50%,2\n99%,3\n", "column: t") == Times{1, 2, 3});
  const std::string users = "user,t\nAnn,10\nBob,20\nMax,35\n";
  CHECK(reading_of(users, "column: t").seconds == Times{10, 20, 35});
  CHECK_THAT(reading_of(users, "column: t").warnings,
             Contains("times.csv:4: kept") && Contains("'summary: true'"));
  CHECK(seconds(users, "column: t, summary: false") == Times{10, 20, 35});
  const std::string urls = "url,t\n/a,10\n/b,20\np99,19.9\n";
  CHECK_THROWS_WITH(seconds(urls, "column: t"), Contains("'summary: true'") && Contains("'summary: false'"));
  CHECK(reading_of(urls, "column: t, summary: true").seconds == Times{10, 20});
}

TEST_CASE("the closing rows of pandas, MySQL and Locust do not pass unremarked") {
  CHECK(reading_of("k,t\na,1\nb,2\nc,6\nAll,9\n", "column: t").seconds == Times{1, 2, 6});
  CHECK_THAT(reading_of("k,t\na,1\nb,2\nc,6\nNULL,9\n", "column: t").warnings, Contains("total"));
  CHECK_THROWS_WITH(seconds("name,t\n/a,100\n/b,600\nAggregated,150\n", "column: t"),
                    Contains("summary: true"));
}

TEST_CASE("a faulty measurement never passes for a title or a closing line") {
  CHECK_THROWS_WITH(seconds("10\n20\noops\n30\n"), Contains("times.csv:3:"));
  CHECK_THROWS_WITH(seconds("10\ntimed out\n30\n"), Contains("times.csv:2:"));
  CHECK_THROWS_WITH(seconds("t\noops\n30\n"), Contains("times.csv:2:"));
  CHECK_THROWS_WITH(seconds("response time\nabout 10\n30\n"), Contains("times.csv:2:"));
  CHECK_THROWS_WITH(seconds(">5000\n10\n"), Contains("times.csv:1:"));
  CHECK_THROWS_WITH(seconds("t\n10\ninf\n"), Contains("times.csv:3:"));
  CHECK_THROWS_WITH(seconds("id,t\n1,oops\n2,30\n", "column: 2"), Contains("times.csv:2:"));
  CHECK_THROWS_WITH(seconds("id,t\n1,0,5\n2,3\n", "column: 2"), Contains("times.csv:2:"));
  CHECK_THROWS_WITH(seconds("Load test\nid,t\n1,10\n"), Contains("times.csv:2:") && Contains("'column:'"));
  CHECK_THROWS_WITH(seconds("id,t\n1,\n2,NaN\n", "column: t"), Contains("no measurements"));
}

TEST_CASE("columns may be separated by spaces") {
  const Times times = {0.5, 1.25};
  CHECK(seconds("id t\n1 0.5\n2 1.25\n", "column: t") == times);
  CHECK(seconds("  1   0,5\n 20  1,25\n", "column: 2") == times);
  CHECK(seconds("id  response time  code\n1   500 ms  200\n2   1.25 s  200\n", "column: response time") ==
        times);
  CHECK(seconds("id t (s) code\n1 0.5 200\n2 1.25 200\n", "column: 2") == times);
  CHECK_THAT(reading_of("0,5 /a\n1,25 /b\n", "column: 1").warnings, Contains("'decimal: comma'"));
  CHECK(seconds("/a 0,5\n/b 1,25\n", "column: 2, decimal: comma") == times);
  CHECK(seconds("response time\n0,5\n1,25\n", "column: 1") == times);
  CHECK(seconds("response time\n500 ms\n1.25 s\n") == times);
  CHECK_THROWS_WITH(seconds("id t\n1 200\n2 300\n"), Contains("'column:'") && Contains("thousands"));
  CHECK_THROWS_WITH(seconds("id t code\n1 5 200\n2 6 200\n3 200\n", "column: t"), Contains("times.csv:4:"));
}

TEST_CASE("durations are read as clocks and programs write them") {
  const std::string time = GENERATE("00:01:30.5", "0:01:30,5", "01:30.5", "0 days 00:01:30.500000",
                                    "0.00:01:30.5", "PT1M30.5S", "1m30.5s", "1 min 30.5 s");
  CHECK(seconds("t\n" + time + "\n") == Times{90.5});
  CHECK(seconds("id;t\n1;" + time + "\n", "column: t, unit: ms") == Times{90.5});
  CHECK(seconds("t\n1 day, 1:00:00\n") == Times{90'000});
}

TEST_CASE("a clock time that is in doubt is not guessed at") {
  CHECK_THROWS_WITH(seconds("1:30\n"), Contains("'unit: s'") && Contains("'unit: min'"));
  CHECK(seconds("1:30\n", "unit: s") == Times{90});
  CHECK(seconds("1:30\n", "unit: min") == Times{5400});
  CHECK_THROWS_WITH(seconds("00:75:00\n"), Contains("times.csv:1:"));
  CHECK_THAT(reading_of("10:00:01\n10:00:02\n10:00:07\n").warnings, Contains("times of day"));
}
