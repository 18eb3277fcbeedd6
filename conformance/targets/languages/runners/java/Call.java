package stringcheck.runner;

/** A snippet. Its class is nested in the user's, so its one member has a name that hides none. */
public interface Call {
    Object $run(Order order) throws Throwable;
}
