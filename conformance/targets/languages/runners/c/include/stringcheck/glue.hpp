// The glue for C++, which writes a value by what can be done with it. It is C++14.
#pragma once
#include <stringcheck/runner.h>

#include <cxxabi.h>
#include <exception>
#include <iostream>
#include <new>
#include <string>
#include <type_traits>
#include <typeinfo>
#include <utility>
#include <vector>

namespace stringcheck {

template <int N> struct rank : rank<N - 1> {};
template <> struct rank<0> {};
template <bool Condition> using when = std::enable_if_t<Condition>;
template <class T, class U> using is = std::is_same<std::remove_cv_t<T>, U>;
template <class T> using item_of = std::decay_t<decltype(*std::declval<T &>().begin())>;

template <class T> void put(T &value);
template <class T> void put_fields(T &record);

template <class T> const stringcheck_type *type_of(T *) {
    static const stringcheck_type type = {
        is<T, char>::value || is<T, unsigned char>::value ? STRINGCHECK_SYMBOL
        : std::is_class<T>::value                         ? STRINGCHECK_RECORD
                                                          : STRINGCHECK_SCALAR,
        sizeof(T), [](const void *address) { stringcheck::put(*(T *)address); }};
    return &type;
}

template <class T, std::size_t = sizeof(T), class = when<!std::is_function<T>::value>>
const stringcheck_type *pointee(T *pointer, int) { return stringcheck::type_of(pointer); }
template <class T> const stringcheck_type *pointee(T *, ...) { return nullptr; }

// A stray pointer in a field may be read as plain data, but not as an object with parts.
template <class T> void put_pointer(T *pointer, long long length, rank<1>,
                                    when<std::is_standard_layout<T>::value && sizeof(T) &&
                                         std::is_trivially_destructible<T>::value> * = nullptr) {
    stringcheck_put_field(stringcheck::type_of(pointer), pointer, length);
}
template <class T> void put_pointer(T *, long long, rank<0>) { stringcheck_put_null(); }

inline void write(const bool &value, rank<9>, bool *) { stringcheck_put_truth(value); }
inline void write(const char &value, rank<9>, char *) { stringcheck_put_string(&value, 1); }

template <class T> when<std::is_integral<T>::value || std::is_enum<T>::value>
write(T &value, rank<8>, ...) { stringcheck_put_integer((long long)value); }

template <class T> when<std::is_floating_point<T>::value>
write(T &value, rank<8>, ...) { stringcheck_put_number(value); }

template <class T> when<std::is_pointer<std::decay_t<T>>::value>
write(T &value, rank<8>, ...) { stringcheck::put_pointer(+value, STRINGCHECK_UNKNOWN, rank<1>{}); }

template <class T> auto write(T &symbols, rank<7>, ...)
    -> when<is<item_of<T>, char>::value && sizeof(symbols[0])> {
    const std::string text(symbols.begin(), symbols.end());
    stringcheck_put_string(text.data(), text.size());
}

inline std::string key(const std::string &text) { return text; }
inline std::string key(char symbol) { return std::string(1, symbol); }
template <class T, class = when<std::is_integral<T>::value>>
std::string key(T number) { return std::to_string(number); }

template <class T, class = typename T::mapped_type> auto write(T &map, rank<6>, ...)
    -> decltype(stringcheck::key(map.begin()->first), void(map.at(map.begin()->first))) {
    stringcheck_open('{');
    for (auto &entry : map) {
        const std::string name = stringcheck::key(entry.first);
        stringcheck_key(name.data(), name.size());
        stringcheck::put(entry.second);
    }
    stringcheck_close('}');
}

template <class T> auto write(T &items, rank<5>, ...)
    -> decltype(void(*items.begin()), void(items.begin() != items.end())) {
    stringcheck_open('[');
    for (auto &&item : items) stringcheck::put(item);
    stringcheck_close(']');
}

inline void write(std::vector<bool>::reference &bit, rank<5>, ...) { stringcheck_put_truth(bit); }

// A queue or a stack, as the container that it wraps.
template <class T, class = typename T::container_type>
auto write(T &adaptor, rank<4>, ...) -> decltype(void(adaptor.c)) { stringcheck::put(adaptor.c); }

template <class T, std::size_t... I> void put_parts(T &tuple, std::index_sequence<I...>) {
    using std::get;
    const int each[] = {0, (stringcheck::put(get<I>(tuple)), 0)...};
    (void)each;
}

template <class T, std::size_t N = std::tuple_size<std::remove_cv_t<T>>::value>
void write(T &tuple, rank<3>, ...) {
    stringcheck_open('[');
    stringcheck::put_parts(tuple, std::make_index_sequence<N>{});
    stringcheck_close(']');
}

// An optional or a smart pointer.
template <class T> auto write(T &maybe, rank<2>, ...) -> decltype(maybe.reset(), void(*maybe)) {
    maybe ? stringcheck::put(*maybe) : stringcheck_put_null();
}

template <class T> when<std::is_class<T>::value> write(T &record, rank<1>, ...) {
    stringcheck_open('{');
    stringcheck::put_fields(record);
    stringcheck_close('}');
}

template <class T> void write(T &, rank<0>, ...) { stringcheck_put_null(); }

template <class T> STRINGCHECK_PLAIN void put(T &value) {
    if (stringcheck_depth() > 12) return stringcheck_put_null();
    stringcheck::write(value, rank<9>{}, (std::remove_cv_t<T> *)nullptr);
}

// Each name that the file gives to a field is tried on each class, which covers templates too.
template <class T, class Use>
auto if_present(T &record, Use use, int) -> decltype(use(record)) { use(record); }
template <class T, class Use> void if_present(T &, Use, ...) {}

template <class T> when<std::is_integral<T>::value> measure(const T &field, long long &length) {
    length = field;
}

template <class T> when<std::is_pointer<std::decay_t<T>>::value> put_field(T &field, long long n) {
    stringcheck::put_pointer(+field, n, rank<1>{});
}
template <class T> when<!std::is_pointer<std::decay_t<T>>::value> put_field(T &&field, long long) {
    stringcheck::put(field);
}

// `(call), sink{}` hands over the call's value, and is the plain comma if it has none.
struct sink {};

template <class T> when<std::is_pointer<std::decay_t<T>>::value> operator,(T &&value, sink) {
    stringcheck_stop();
    stringcheck_put_returned(stringcheck::pointee(+value, 0), (const void *)value);
}
template <class T> when<!std::is_pointer<std::decay_t<T>>::value> operator,(T &&value, sink) {
    stringcheck_stop();
    stringcheck::put(value);
}

// It is kept on the heap however short it is, so that the sanitizer sees both of its ends.
inline void read(std::string &text, bool fenced) {
    stringcheck_size size;
    const char *symbols = stringcheck_next_string(&size);
    text.reserve(size > sizeof text ? size : sizeof text);
    text.assign(symbols, size);
    stringcheck_note_input(text.data(), size);
    if (fenced) stringcheck_fence(text.data() + size + 1, text.data() + text.capacity() + 1);
}

inline void read(std::vector<std::string> &texts) {
    texts.resize(stringcheck_next_integer());
    for (auto &text : texts) stringcheck::read(text, false);
}

template <class T> T *made(const std::string &text, T *) {
    auto first = (const unsigned char *)text.data();
    return new T(first, first + text.size());
}
template <class T> T *made(const std::vector<std::string> &texts, T *) {
    return new T(texts.begin(), texts.end());
}
template <class T> std::vector<T *> *made(const std::vector<std::string> &texts, std::vector<T *> *) {
    auto pointers = new std::vector<T *>(texts.size());
    for (std::size_t i = 0; i < texts.size(); i++) {
        void *block = stringcheck_block(texts[i].size() + 1);
        texts[i].copy((char *)block, texts[i].size());
        (*pointers)[i] = (T *)block;
    }
    return pointers;
}
template <class T> T *made(double number, T *) { return new T(number); }

// For a --call: an input as another type, which lasts. Symbols are numbered from 0 to 255.
template <class T, class Input> T &as(const Input &input) {
    return *stringcheck::made(input, (T *)nullptr);
}

// Nothing is unwound before this is called, so the trace leads to the `throw`.
inline void report_exception() {
    const std::type_info *type = abi::__cxa_current_exception_type();
    if (!type) return stringcheck_throw("std::terminate", "", false);
    int status;
    const char *name = abi::__cxa_demangle(type->name(), nullptr, nullptr, &status);
    try {
        throw;
    } catch (const std::exception &error) {
        stringcheck_throw(name, error.what(), *type == typeid(std::bad_alloc));
    } catch (const char *text) {
        stringcheck_throw(name, text, false);
    } catch (const std::string &text) {
        stringcheck_throw("std::string", text.c_str(), false);
    } catch (...) {
        stringcheck_throw(name, "", false);
    }
}

}  // namespace stringcheck

extern "C" void stringcheck_prepare(void) {
    new std::ios_base::Init;
    std::set_terminate(stringcheck::report_exception);
}

extern "C" void stringcheck_flush(void) {
    if (auto buffer = std::cout.rdbuf()) buffer->pubsync();
    if (auto buffer = std::wcout.rdbuf()) buffer->pubsync();
}

#define STRINGCHECK_STRING(name, fenced) \
    ::std::string name;                  \
    ::stringcheck::read(name, fenced);
#define STRINGCHECK_STRINGS(name)      \
    ::std::vector<::std::string> name; \
    ::stringcheck::read(name);
#define STRINGCHECK_POINTEE(name) ::stringcheck::type_of(name)
#define STRINGCHECK_RETURN(...) (__VA_ARGS__), ::stringcheck::sink{};

#define STRINGCHECK_FIELDS(...)                                                  \
    template <class T> STRINGCHECK_PLAIN void stringcheck::put_fields(T &record) { \
        long long length = STRINGCHECK_UNKNOWN;                                  \
        __VA_ARGS__                                                              \
    }
#define STRINGCHECK_LENGTH(name)                                                             \
    stringcheck::if_present(                                                                 \
        record,                                                                              \
        [&](auto &it) -> decltype(stringcheck::measure(it.name, length)) {                   \
            stringcheck::measure(it.name, length);                                           \
        },                                                                                   \
        0);
#define STRINGCHECK_FIELD(name)                              \
    stringcheck::if_present(                                 \
        record,                                              \
        [&](auto &it) -> decltype(void(&(it.name))) {        \
            stringcheck_key(#name, sizeof #name - 1);        \
            stringcheck::put_field(it.name, length);         \
        },                                                   \
        0);
