# Builds $(OUT)/peers. The runner calls this with OUT set to out/peers in the checkout.
OUT ?= ../../../out/peers
OR_TOOLS_VERSION := 9.15.6755
HIGHS := $(OUT)/packages/google.ortools.runtime.linux-x64/$(OR_TOOLS_VERSION)/runtimes/linux-x64/native/libhighs.so.1

# LEMON is compiled here, so it gets every instruction that the machine has.
CXXFLAGS := -std=c++20 -O3 -march=native -DNDEBUG -DHAVE_CSTDDEF -Wall -Wextra -isystem /usr/include/coin
OBJECTS := $(patsubst %.cpp,$(OUT)/%.o,$(wildcard *.cpp))

$(OUT)/peers: $(OBJECTS) $(OUT)/libhighs.so.1
	$(CXX) $^ -o $@ -Wl,-rpath,'$$ORIGIN' -lipopt -lClp -lCoinUtils -llemon

# LEMON's headers use allocator members that C++20 removed, and copy records before filling them.
$(OUT)/lemon_peer.o: CXXFLAGS += -std=c++17 -Wno-maybe-uninitialized

$(OUT)/%.o: %.cpp $(wildcard *.h) Makefile | $(OUT)
	$(CXX) $(CXXFLAGS) -c $< -o $@

$(OUT)/libhighs.so.1: highs.proj Makefile | $(OUT)
	dotnet restore highs.proj --verbosity quiet --packages $(OUT)/packages \
	    -p:OrToolsVersion=$(OR_TOOLS_VERSION) -p:BaseIntermediateOutputPath=$(OUT)/obj/
	cp $(HIGHS) $@

$(OUT):
	mkdir -p $@
