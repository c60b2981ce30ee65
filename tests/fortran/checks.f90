! What the Fortran tests share.
module checks
  use, intrinsic :: iso_fortran_env, only: real32, real64
  implicit none

  real(real64), parameter :: three(3) = [-1, 0, 1], one = 1, pi = acos(-one)
  integer :: failures = 0, stat
  character(300) :: message

contains

  subroutine check(claim, holds)
    character(*), intent(in) :: claim
    logical, intent(in) :: holds

    if (holds) return
    print *, "false: ", claim
    failures = failures + 1
  end subroutine

  subroutine check_refused(expected, words)
    integer, intent(in) :: expected
    character(*), intent(in) :: words

    call check(words // " is in: " // trim(message), &
      stat == expected .and. index(message, words) > 0)
  end subroutine

  elemental logical function near(found, expected)
    real(real64), intent(in) :: found, expected

    near = abs(found - expected) < 1e-12_real64
  end function

end module
