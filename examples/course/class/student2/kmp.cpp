#include <iostream>
#include <string>
#include <vector>
using namespace std;

void kmp(const string &pattern, const string &text) {
  int m = pattern.size();
  vector<int> border(m);
  for (int i = 1, k = 0; i < m; i++) {
    while (k > 0 && pattern[i] != pattern[k]) k = border[k - 1];
    if (pattern[i] == pattern[k]) k++;
    border[i] = k;
  }
  for (int i = 0, k = 0; i < (int)text.size(); i++) {
    while (k > 0 && text[i] != pattern[k]) k = border[k - 1];
    if (text[i] == pattern[k]) k++;
    if (k == m) {
      cout << "found at " << i - m + 1 << "\n";
      k = 0;
    }
  }
}

int main() { kmp("ana", "bandana"); }
