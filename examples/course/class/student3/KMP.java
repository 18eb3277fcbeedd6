import java.util.ArrayList;
import java.util.List;

public class KMP {
  public static List<Integer> search(String text, String pattern) {
    List<Integer> starts = new ArrayList<>();
    for (int i = 0; i + pattern.length() <= text.length(); i++) {
      int j = 0;
      while (j < pattern.length() && text.charAt(i + j) == pattern.charAt(j)) j++;
      if (j == pattern.length()) starts.add(i);
    }
    return starts;
  }
}
