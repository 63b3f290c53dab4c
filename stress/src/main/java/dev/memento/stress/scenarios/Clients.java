package dev.memento.stress.scenarios;

import dev.memento.stress.harness.Verify;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The world outside an {@link Office}, which outlives its crashes and remembers its answers. */
final class Clients {
  /** A request: its key, which is empty if it has none, and what else tells it from others. */
  record Order(String key, int variant) {
    /** Begins the keys of the set-up, which used variant 0. */
    static final String OLD = "old";

    static Order parse(String text) {
      int slash = text.indexOf('/');
      return new Order(text.substring(0, slash), Integer.parseInt(text.substring(slash + 1)));
    }

    boolean sharesKeyWith(Order other) {
      return !key.isEmpty() && key.equals(other.key);
    }

    @Override
    public String toString() {
      return key + '/' + variant;
    }
  }

  /** The result of an order, or one of the three that follow. */
  record Answer(Order order, long result) {
    static final long FAILED = -1;
    static final long REUSED = -2;
    static final long ABANDONED = -3;

    /** Returns whether each repeat must get the same. */
    boolean isFinal() {
      return result != FAILED && result != REUSED;
    }
  }

  /** The first and the last steps that requests have taken. */
  record Books(List<Order> begun, List<Answer> done) {}

  /** Whether no key of the scenario may expire. */
  final boolean remembered;

  private final List<Order> jams = new ArrayList<>();
  private final Set<Order> givenUp = new HashSet<>();
  private final Set<Answer> answers = new LinkedHashSet<>();
  private long numbers;
  private @Nullable Books audited;

  Clients(boolean remembered) {
    this.remembered = remembered;
  }

  /** Makes one more attempt at an order fail halfway. */
  void jam(Order order) {
    jams.add(order);
  }

  boolean takeJam(Order order) {
    return jams.remove(order);
  }

  void clearJams() {
    jams.clear();
  }

  /** Returns a result that no other run of a body gets. */
  long draw() {
    return ++numbers;
  }

  void setOutToAbandon(Order order) {
    givenUp.add(order);
  }

  void hear(Answer answer) {
    answers.add(answer);
  }

  List<Answer> finalAnswers() {
    return answers.stream().filter(Answer::isFinal).toList();
  }

  boolean hasAudited() {
    return audited != null;
  }

  /** Checks the books of an office in which nothing is unfinished. */
  void audit(Books books) {
    for (Order order : books.begun) {
      long begun = Collections.frequency(books.begun, order);
      long done = books.done.stream().filter(it -> it.order.equals(order)).count();
      long rivals = books.begun.stream().filter(order::sharesKeyWith).count();
      check(
          done == begun || (done < begun && givenUp.contains(order)), order, "is half done", books);
      boolean once = order.key.isEmpty() ? begun == 1 : rivals == 1 || !remembered;
      check(once, order, "had a second effect", books);
    }
    books.done.forEach(it -> check(books.begun.contains(it.order), it, "was never begun", books));
    answers.forEach(answer -> check(isTrue(answer, books), answer, "was not true", books));
    check(audited == null || audited.equals(books), audited, "changed in a restart", books);
    audited = books;
  }

  private boolean isTrue(Answer answer, Books books) {
    Order order = answer.order;
    if (answer.result == Answer.REUSED) {
      List<Order> made = new ArrayList<>(books.begun);
      made.addAll(givenUp);
      return order.key.startsWith(Order.OLD)
          || made.stream().anyMatch(other -> other.sharesKeyWith(order) && !other.equals(order));
    } else if (answer.result == Answer.ABANDONED) {
      return givenUp.contains(order);
    }
    return answer.result == Answer.FAILED
        ? books.begun.contains(order)
        : books.done.contains(answer);
  }

  private void check(boolean holds, @Nullable Object what, String otherwise, Books books) {
    if (!holds) {
      Verify.that(false, "%s %s: %s after %s".formatted(what, otherwise, books, answers));
    }
  }
}
