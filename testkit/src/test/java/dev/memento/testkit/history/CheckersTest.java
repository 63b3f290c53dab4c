package dev.memento.testkit.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckersTest {
  /**
   * Builds a queue's history. {@code a+1} offers 1, {@code a-} polls and {@code a?} peeks, all on
   * thread a; {@code a=1} is a response to its latest call; {@code a+1=true} is both at once.
   * {@code (} and {@code )} begin and end a sync, and {@code !} is a crash.
   */
  private static History<ArrayDeque<String>> parse(String script) {
    History<ArrayDeque<String>> history = new History<>();
    Map<String, Entry<ArrayDeque<String>>> latest = new HashMap<>();
    History.Sync sync = null;
    for (String token : script.split(" +", -1)) {
      switch (token) {
        case "!" -> history.crash();
        case "(" -> sync = history.invokeSync("s");
        case ")" -> history.synced(sync);
        default -> {
          String thread = token.substring(0, 1);
          String[] parts = token.substring(1).split("=", -1);
          if (!parts[0].isEmpty()) {
            latest.put(thread, invoke(history, thread, parts[0]));
          }
          if (parts.length > 1) {
            history.respond(latest.get(thread), parts[1]);
          }
        }
      }
    }
    return history;
  }

  private static Entry<ArrayDeque<String>> invoke(
      History<ArrayDeque<String>> history, String thread, String call) {
    String value = call.substring(1);
    return switch (call.charAt(0)) {
      case '+' -> history.invoke(thread, "offer(" + value + ")", queue -> "" + queue.offer(value));
      case '-' -> history.invoke(thread, "poll()", queue -> "" + queue.poll());
      default -> history.invoke(thread, "peek()", queue -> "" + queue.peek());
    };
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # name                   | durable | buffered | detectable | history
          sequential               | true  | true  | true  | a+1=true a+2=true ! b-=1 b-=2 b-=null
          overlap, either order    | true  | true  | true  | a+1 b+2 a=true b=true c-=2 c-=1
          pending, took effect     | true  | true  | true  | a+1 ! b-=1
          pending, no effect       | true  | true  | true  | a+1 ! b-=null
          pending, late effect     | true  | true  | true  | a+1 ! b-=null b-=1
          pending poll             | true  | true  | true  | a+1=true ( ) a- ! b-=null
          pending, doubled         | false | false | false | a+1 ! b-=1 b-=1
          effect before invocation | false | false | false | b-=1 a+1 !
          lost at a crash          | false | true  | false | a+1=true ! b-=null
          lost with no crash       | false | false | false | a+1=true b-=null
          doubled                  | false | false | false | a+1=true ! b-=1 b-=1
          reordered                | false | false | false | a+1=true b+2=true ! c-=2 c-=1
          stale read               | false | false | false | a+1=true a-=1 b?=1
          seen, then lost          | false | true  | false | a+1 b?=1 ! c-=null
          poll undone              | false | true  | false | a+1=true a-=1 ! b-=1
          suffix lost              | false | true  | false | a+1=true a+2=true ! b-=1 b-=null
          cut is no prefix         | false | false | false | a+1=true b+2=true ! c-=2
          one of an overlap lost   | false | true  | false | a+1 b+2 a=true b=true ! c-=2 c-=null
          wrong in a lost part     | false | false | false | a+1=true a-=2 ! b-=null
          lost after sync          | false | false | false | a+1=true ( ) ! b-=null
          undone after sync        | false | false | false | a+1=true a-=1 ( ) ! b-=1
          sync did not return      | false | true  | false | a+1=true ( ! b-=null
          returned during sync     | false | true  | false | a+1 ( a=true ) ! b-=null
          a cut may split a call   | false | true  | false | a+1=true ! b?=1 ! c-=null
          recovered, then lost     | false | false | false | a+1=true a-=1 a+2=true ! b?=2 ! c-=1
          each era loses its end   | false | true  | false | a+1=true a+2=true ! a+3=true a+4=true ! b-=1 b-=3 b-=null
          resumed                  | true  | true  | true  | a+1 ! b-=null ! a=true b-=1 b-=null
          resumed, lost            | false | false | false | a+1 ! a=true b-=null
          resumed, doubled         | false | false | false | a+1 ! a=true b-=1 b-=1
          replayed                 | true  | true  | true  | a+1=true a-=1 ! a=1 b-=null
          replay, another result   | true  | false | false | a+1=true a-=1 a=null
          synced, another result   | true  | false | false | a+1=true a-=1 ( ) ! a=null
          lost and run again       | true  | true  | false | a+1=true a-=1 ! a=null
          """)
  void judges(String name, boolean durable, boolean buffered, boolean detectable, String script) {
    History<ArrayDeque<String>> history = parse(script);
    assertThat(Checkers.durablyLinearizable(history, ArrayDeque::new).isEmpty())
        .as("%s is durable", name)
        .isEqualTo(durable);
    assertThat(Checkers.bufferedDurablyLinearizable(history, ArrayDeque::new).isEmpty())
        .as("%s is buffered", name)
        .isEqualTo(buffered);
    assertThat(Checkers.detectable(history, ArrayDeque::new).isEmpty())
        .as("%s is detectable", name)
        .isEqualTo(detectable);
  }

  @Test
  void aCallThatACrashTookBackMayTakeEffectWhenResumedWithoutResponding() {
    History<long[]> calls = new History<>();
    calls.respond(calls.invoke("a", "add 1", sum -> sum[0] += 1), 1L);
    Entry<long[]> late = calls.invoke("b", "add 10", sum -> sum[0] += 10);
    calls.crash();
    calls.resume(late);
    calls.respond(calls.invoke("c", "get", sum -> sum[0]), 10L);

    assertThat(Checkers.bufferedDurablyLinearizable(calls, () -> new long[1])).isEmpty();
  }

  @Test
  void printsTheHistoryAndTheReason() {
    History<ArrayDeque<String>> history = parse("a+1=true ( ) ! b-=null");
    assertThat(history)
        .hasToString(
            """
            #1 a: offer(1) begins
            #1 a: offer(1) returns true
            s: sync begins
            s: sync returns
            -- crash --
            #2 b: poll() begins
            #2 b: poll() returns null\
            """);
    String reason =
        "#2 b: poll() returned null, but the specification gives 1 after [#1 a: offer(1)]";
    assertThat(Checkers.durablyLinearizable(history, ArrayDeque::new).orElseThrow())
        .contains(reason);
    assertThat(Checkers.bufferedDurablyLinearizable(history, ArrayDeque::new).orElseThrow())
        .contains("crash 1", reason);
  }

  @Test
  void comparesAndPrintsArraysByContent() {
    History<Object> history = new History<>();
    Entry<Object> entry = history.invoke("a", "read()", model -> new byte[] {1});
    history.respond(entry, new byte[] {1});
    history.respond(entry, new byte[] {1});
    assertThat(Checkers.detectable(history, Object::new)).isEmpty();
    history.respond(entry, new byte[] {2});
    assertThat(Checkers.detectable(history, Object::new))
        .contains("not detectable: #1 a: read() returned [1], but its replay returned [2]");
  }

  @Test
  void aSpecificationThatThrowsRulesOutThatOrder() {
    History<ArrayDeque<String>> history = new History<>();
    Entry<ArrayDeque<String>> remove = history.invoke("a", "remove()", ArrayDeque::remove);
    invoke(history, "b", "+1");
    history.respond(remove, "1");
    assertThat(Checkers.durablyLinearizable(history, ArrayDeque::new)).isEmpty();
    history.respond(history.invoke("a", "remove()", ArrayDeque::remove), "1");
    assertThat(Checkers.durablyLinearizable(history, ArrayDeque::new).orElseThrow())
        .contains("NoSuchElementException");
  }

  @Test
  void refusesAForeignEntryAndASyncFromAnEarlierEra() {
    History<ArrayDeque<String>> history = parse("a-");
    Entry<ArrayDeque<String>> foreign = invoke(new History<>(), "a", "-");
    assertThatIllegalArgumentException().isThrownBy(() -> history.respond(foreign, null));
    History.Sync sync = history.invokeSync("a");
    history.crash();
    assertThatIllegalArgumentException().isThrownBy(() -> history.synced(sync));
  }
}
