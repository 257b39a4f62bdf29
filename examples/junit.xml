<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="shop" tests="7">
  <testcase classname="shop" name="test_login" time="2.410"/>
  <testcase classname="shop" name="test_login_wrong_password" time="0.320"/>
  <testcase classname="shop" name="test_checkout" time="8.750"/>
  <testcase classname="shop" name="test_cart_add" time="0.120"/>
  <testcase classname="shop" name="test_cart_total" time="0.040"/>
  <testcase classname="shop" name="test_refund" time="1.900"/>
  <testcase classname="shop" name="test_pay_by_card" time="0.850"/>
</testsuite>
