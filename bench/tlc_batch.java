// Runs TLC's parser, model-file reader and evaluator on many small specs in one JVM.
// Each line of standard input is a folder that holds Root.tla and Root.cfg. Each answer is a line
// that starts with "@": the values of the definitions Value1, Value2, ..., and then the verdict and
// the number of distinct states of a breadth-first search.
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.HashSet;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpDefNode;
import tlc2.tool.Action;
import tlc2.tool.StateVec;
import tlc2.tool.TLCState;
import tlc2.tool.impl.FastTool;
import tlc2.tool.impl.Tool;
import tlc2.value.impl.Value;
import util.SimpleFilenameToStream;
import util.ToolIO;
import util.UniqueString;

class TlcBatch {
  static final PrintStream OUT = System.out;
  static final int MAX_STATES = 10000;

  // TLC keeps each name's place in its table of definitions on the name itself.
  static void forgetLastSpec() throws ReflectiveOperationException {
    Field table = UniqueString.internTbl.getClass().getDeclaredField("table");
    table.setAccessible(true);
    for (UniqueString name : (UniqueString[]) table.get(UniqueString.internTbl))
      if (name != null) name.setLoc(-1);
  }

  static void printValues(Tool tool) {
    OpDefNode definition;
    ModuleNode root = tool.getSpecProcessor().getRootModule();
    for (int i = 1; (definition = root.getOpDef("Value" + i)) != null; i++) {
      try {
        Value value = (Value) tool.eval(definition.getBody());
        value.deepNormalize();
        OUT.println("@value " + value.toString().replace('\n', ' '));
      } catch (RuntimeException | StackOverflowError failure) {
        OUT.println("@value error");
      }
    }
  }

  static boolean allHold(Tool tool, Action[] formulas, TLCState state, TLCState next) {
    for (Action formula : formulas)
      if (!(next == null ? tool.isValid(formula, state) : tool.isValid(formula, state, next)))
        return false;
    return true;
  }

  static String search(Tool tool) {
    if (tool.checkAssumptions() != 0) return "error 0";
    HashSet<String> seen = new HashSet<>();
    ArrayDeque<TLCState> queue = new ArrayDeque<>();
    StateVec initial = tool.getInitStates();
    for (int i = 0; i < initial.size(); i++) {
      TLCState state = initial.elementAt(i);
      if (!allHold(tool, tool.getInvariants(), state, null)
          || !allHold(tool, tool.getImpliedInits(), state, null)) return "violated 0";
      if (tool.isInModel(state) && seen.add(state.toString())) queue.add(state);
    }
    for (TLCState state; (state = queue.poll()) != null && seen.size() < MAX_STATES; )
      for (Action action : tool.getActions()) {
        StateVec successors = tool.getNextStates(action, state);
        for (int i = 0; i < successors.size(); i++) {
          TLCState next = successors.elementAt(i);
          if (!tool.isGoodState(next)) return "error 0";
          if (!allHold(tool, tool.getInvariants(), next, null)
              || !allHold(tool, tool.getImpliedActions(), state, next)) return "violated 0";
          if (tool.isInModel(next) && tool.isInActions(state, next) && seen.add(next.toString()))
            queue.add(next);
        }
      }
    return seen.size() < MAX_STATES ? "ok " + seen.size() : "unknown 0";
  }

  public static void main(String[] arguments) throws Exception {
    PrintStream silent = new PrintStream(OutputStream.nullOutputStream());
    System.setOut(silent);
    ToolIO.out = ToolIO.err = silent;
    BufferedReader folders = new BufferedReader(new InputStreamReader(System.in));
    for (String folder; (folder = folders.readLine()) != null; ) {
      String answer;
      try {
        forgetLastSpec();
        ToolIO.setUserDir(folder);
        Tool tool = new FastTool("Root", "Root", new SimpleFilenameToStream(folder));
        printValues(tool);
        answer = search(tool);
      } catch (RuntimeException | StackOverflowError | AssertionError failure) {
        answer = "error 0";
      }
      OUT.println("@verdict " + answer);
    }
    OUT.flush();
    System.exit(0);
  }
}
