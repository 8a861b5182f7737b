class Base {
  width() {}
}

class Part extends Base {
  make() {
    return { width() { super.width(); } }; // error unsupported at `super`: only "super.method(…)"
  }
}
