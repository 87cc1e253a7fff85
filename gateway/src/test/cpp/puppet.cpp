// A SoapySDR module whose radios do what the tests tell them, and keep no time of their own. Puppet.java works it
// through the C functions at the end: it sets values, queues what reads and status calls return, and takes the writes.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Logger.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <cstring>
#include <deque>
#include <map>
#include <mutex>

using SoapySDR::Kwargs;
using SoapySDR::KwargsList;
using std::string;
using Names = std::vector<string>;

namespace {
struct Transfer {
    int result;  // a count of samples, or an error
    int flags;
    long long nanos;
    std::vector<float> iq;
};

std::recursive_mutex mutex;
using Lock = std::unique_lock<std::recursive_mutex>;
std::condition_variable_any fed;
std::map<string, string> values;
std::deque<Transfer> reads, writes;
std::deque<int> reports;

string get(const string &key, const string &otherwise = "") {
    Lock lock(mutex);
    return values.count(key) ? values[key] : otherwise;
}

void put(const string &key, const string &value) {
    Lock lock(mutex);
    values[key] = value;
}

bool is(const string &key) { return get(key) == "true"; }
double number(const string &key, double otherwise = 0) { return get(key).empty() ? otherwise : std::stod(get(key)); }
void count(const string &key) { put(key, std::to_string(int(number(key)) + 1)); }
string side(int direction) { return direction == SOAPY_SDR_RX ? "rx." : "tx."; }

// A setting is kept unless the test has made it stick at some value.
void keep(const string &key, const string &value) { put(key, get(key + ".stuck", value)); }
void keep(const string &key, double value) { keep(key, std::to_string(value)); }

SoapySDR::ArgInfoList described(const Names &keys) {
    SoapySDR::ArgInfoList list(keys.size());
    for (size_t i = 0; i < keys.size(); i++) list[i].key = keys[i];
    return list;
}

struct Puppet : SoapySDR::Device {
    int streams[2] = {0, 1};
    size_t receiving = 1;

    static int directionOf(SoapySDR::Stream *stream) { return *reinterpret_cast<int *>(stream); }

    Puppet() { count("opened"); }
    ~Puppet() override { count("closed"); }

    size_t getNumChannels(int d) const override { return number(side(d) + "channels", 2); }
    bool getFullDuplex(int, size_t) const override { return !is("half duplex"); }
    bool hasHardwareTime(const string &) const override {
        if (!get("throws").empty()) throw std::runtime_error(get("throws"));
        return is("clock");
    }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return {{250e3, 1e6}, {2.5e6, 2.5e6}, {6e6, 6e6}}; }
    void setSampleRate(int d, size_t, double hz) override {
        if (hz > 6e6) throw std::runtime_error("no such rate");
        keep(side(d) + "rate", hz);
        if (is("one rate")) keep(side(1 - d) + "rate", hz);
    }
    double getSampleRate(int d, size_t) const override { return number(side(d) + "rate"); }

    SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{1.5e6, 28e6}}; }
    void setBandwidth(int d, size_t, double hz) override { keep(side(d) + "bandwidth", hz); }
    double getBandwidth(int d, size_t) const override { return number(side(d) + "bandwidth"); }

    SoapySDR::RangeList getFrequencyRange(int, size_t) const override { return {{50e6, 2e9}}; }
    void setFrequency(int d, size_t c, double hz, const Kwargs &) override {
        keep(side(d) + "center", hz);
        keep(side(d) + std::to_string(c) + ".center", get(side(d) + "center"));
    }
    double getFrequency(int d, size_t c) const override { return number(side(d) + std::to_string(c) + ".center"); }

    // Like an RTL-SDR, it corrects whole parts per million only.
    bool hasFrequencyCorrection(int d, size_t) const override { return d == SOAPY_SDR_RX; }
    void setFrequencyCorrection(int d, size_t, double ppm) override { keep(side(d) + "ppm", std::trunc(ppm)); }
    double getFrequencyCorrection(int d, size_t) const override { return number(side(d) + "ppm"); }

    Names listAntennas(int, size_t) const override { return {"LOW", "HIGH"}; }
    void setAntenna(int d, size_t, const string &name) override { keep(side(d) + "antenna", name); }
    string getAntenna(int d, size_t) const override { return get(side(d) + "antenna", "LOW"); }

    // The base class spreads an overall gain over the stages.
    Names listGains(int, size_t) const override { return {"LNA", "VGA"}; }
    SoapySDR::Range getGainRange(int, size_t, const string &) const override { return {0, 40}; }
    void setGain(int d, size_t c, const string &name, double db) override {
        keep(side(d) + name, db);
        keep(side(d) + std::to_string(c) + "." + name, db);
    }
    double getGain(int d, size_t, const string &name) const override { return number(side(d) + name); }
    bool hasGainMode(int d, size_t) const override { return d == SOAPY_SDR_RX; }
    void setGainMode(int, size_t, bool automatic) override { keep("agc", automatic ? "true" : "false"); }
    bool getGainMode(int, size_t) const override { return is("agc"); }

    SoapySDR::ArgInfoList getSettingInfo() const override { return described({"offset_tune", get("tee key", "biastee")}); }
    void writeSetting(const string &key, const string &value) override {
        if (key == "offset_tune" || key == get("tee key", "biastee")) keep(key, value);
    }
    string readSetting(const string &key) const override { return get(key); }
    SoapySDR::ArgInfoList getSettingInfo(int, size_t) const override { return described({"CALIBRATE"}); }
    void writeSetting(int d, size_t, const string &key, const string &value) override { keep(side(d) + key, value); }
    string readSetting(int d, size_t, const string &key) const override { return get(side(d) + key); }

    Names getStreamFormats(int, size_t) const override { return {"CF32"}; }
    size_t getStreamMTU(SoapySDR::Stream *) const override { return 700; }
    SoapySDR::Stream *setupStream(int d, const string &, const std::vector<size_t> &channels, const Kwargs &args) override {
        string names = "channel ";
        for (size_t channel : channels) names += std::to_string(channel) + " ";
        if (d == SOAPY_SDR_RX) receiving = channels.size();
        put(side(d) + "stream", names + SoapySDR::KwargsToString(args));
        if (is("rx.active")) put("set up while streaming", "true");
        return reinterpret_cast<SoapySDR::Stream *>(&streams[d]);
    }
    int activateStream(SoapySDR::Stream *stream, int, long long, size_t) override {
        SoapySDR::log(SOAPY_SDR_WARNING, "a driver's \x1b[2J words");
        count(side(directionOf(stream)) + "starts");
        put(side(directionOf(stream)) + "active", "true");
        return 0;
    }
    int deactivateStream(SoapySDR::Stream *stream, int, long long) override {
        put(side(directionOf(stream)) + "active", "false");
        return 0;
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t room, int &flags, long long &nanos, long micros) override {
        Lock lock(mutex);
        if (!fed.wait_for(lock, std::chrono::microseconds(micros), [] { return !reads.empty(); })) return SOAPY_SDR_TIMEOUT;
        Transfer next = std::move(reads.front());
        reads.pop_front();
        if (next.result > int(room)) return SOAPY_SDR_STREAM_ERROR;
        // The stream's second channel hears the same at twice the amplitude, its third at three times, and so on.
        for (size_t c = 0; c < receiving; c++)
            std::transform(next.iq.begin(), next.iq.end(), static_cast<float *>(buffers[c]), [c](float x) { return x * (c + 1); });
        flags = next.flags;
        nanos = next.nanos;
        return next.result;
    }

    // Takes at most 300 samples at a time, so that every burst is written in parts.
    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t offered, int &flags, long long nanos, long) override {
        Lock lock(mutex);
        if (int error = number("tx.error")) return put("tx.error", ""), error;
        if (writes.size() >= number("tx.room", 1e4)) return SOAPY_SDR_TIMEOUT;
        int taken = std::min<size_t>(offered, 300);
        const float *iq = static_cast<const float *>(buffers[0]);
        writes.push_back({taken, size_t(taken) < offered ? flags & ~SOAPY_SDR_END_BURST : flags, nanos, {iq, iq + 2 * taken}});
        put("writes", std::to_string(writes.size()));
        flags = 0;
        return taken;
    }

    int readStreamStatus(SoapySDR::Stream *, size_t &, int &, long long &, long) override {
        Lock lock(mutex);
        if (reports.empty()) return SOAPY_SDR_TIMEOUT;
        int report = reports.front();
        reports.pop_front();
        return report;
    }
};

KwargsList findRadios(const Kwargs &args) {
    put("asked " + args.at("driver"), SoapySDR::KwargsToString(args));
    KwargsList found;
    for (string serial : {"A1", "B2"}) {
        if (!is("unplugged") && (!args.count("serial") || args.at("serial") == serial))
            found.push_back({{"serial", serial}, {"label", "Puppet \x1b[2J" + serial}});
    }
    return found;
}

SoapySDR::Device *makeRadio(const Kwargs &args) {
    put("serial", args.count("serial") ? args.at("serial") : "any");
    return new Puppet;
}

// The last three stand in for the real drivers of those names, which the gateway treats in their own ways.
SoapySDR::Registry drivers[] = {{"puppet", findRadios, makeRadio, SOAPY_SDR_ABI_VERSION},
                                {"rtlsdr", findRadios, makeRadio, SOAPY_SDR_ABI_VERSION},
                                {"uhd", findRadios, makeRadio, SOAPY_SDR_ABI_VERSION},
                                {"remote", findRadios, makeRadio, SOAPY_SDR_ABI_VERSION}};
SoapySDR::Registry outdated("outdated", findRadios, makeRadio, "0.6");
}  // namespace

extern "C" {
void puppet_reset() {
    Lock lock(mutex);
    values.clear(), reads.clear(), writes.clear(), reports.clear();
}

void puppet_put(const char *key, const char *value) { put(key, value); }

const char *puppet_get(const char *key) {
    thread_local string value;
    return (value = get(key)).c_str();
}

void puppet_feed(int result, int flags, long long nanos, const float *iq) {
    Lock lock(mutex);
    reads.push_back({result, flags, nanos, {iq, iq + 2 * std::max(result, 0)}});
    fed.notify_all();
}

void puppet_report(int status) {
    Lock lock(mutex);
    reports.push_back(status);
}

// Returns the number of samples in a write, or -1 if there has been no such write yet.
int puppet_written(int index, int *flags, long long *nanos, float *iq) {
    Lock lock(mutex);
    if (size_t(index) >= writes.size()) return -1;
    const Transfer &write = writes[index];
    *flags = write.flags;
    *nanos = write.nanos;
    std::copy(write.iq.begin(), write.iq.end(), iq);
    return write.result;
}
}
