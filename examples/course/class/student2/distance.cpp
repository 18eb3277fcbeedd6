#include <algorithm>
#include <string>
#include <vector>
using namespace std;

int editDistance(string a, string b) {
  vector<vector<int>> d(a.size() + 1, vector<int>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); i++)
    for (size_t j = 0; j <= b.size(); j++)
      d[i][j] = i == 0 || j == 0 ? i + j
                                 : min({d[i - 1][j] + 1, d[i][j - 1] + 1,
                                        d[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
  return d[a.size()][b.size()];
}
